import type { Parameters } from "../../catalog/session-catalog.js";
import { invalidArgument } from "../../core/errors.js";
import type { ParsedFailure, ParsedPlan } from "../../plan/parsed-plan.js";
import type { Relation } from "../protocol/messages.js";

/** SQL for Spark to parse. `views` has the Datasets that its words named when `sql()` was called. */
export interface RemoteSql {
  readonly text: string;
  readonly parameters: Parameters;
  readonly views: ReadonlyMap<string, ParsedPlan>;
}

/** What only Spark can resolve. To our own analyzer it is a failure. */
export interface RemoteLeaf extends ParsedFailure {
  readonly source: RemoteSql | (() => Relation);
}

export function remoteLeaf(source: RemoteLeaf["source"]): RemoteLeaf {
  const error = (): unknown => invalidArgument("A DataFrame of a remote session cannot be used in a local one.");
  return { kind: "Failure", error, source };
}

export const isRemoteLeaf = (plan: ParsedPlan): plan is RemoteLeaf => plan.kind === "Failure" && "source" in plan;
