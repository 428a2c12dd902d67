import { type CallSite, withPlace } from "../core/call-site.js";
import { FiresteelError } from "../core/errors.js";
import type { Span } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedStatement } from "../plan/parsed-plan.js";
import { describeSpan } from "../text/sql-place.js";
import type { AnalysisContext } from "./context.js";
import type { Relation } from "./relation.js";

/** What a node can see, apart from the columns of its children. */
export interface Environment {
  readonly context: AnalysisContext;
  readonly statement?: ParsedStatement;
  readonly commonTables?: CommonTables;
  /** The user's line that made the nearest node above. */
  readonly site?: CallSite;
  readonly resolve: (plan: ParsedPlan, environment: Environment) => Relation;
}

/** The WITH definitions in sight, the innermost first. */
export interface CommonTables {
  /** In lower case. */
  readonly name: string;
  readonly read: () => Relation;
  readonly outer: CommonTables | undefined;
}

/** `error` with the user's line and the SQL position, as far as they are known. */
export function placed(error: unknown, site: CallSite | undefined, span: Span | undefined): unknown {
  if (!(error instanceof FiresteelError)) return error;
  const line = site?.place;
  if (span === undefined) return withPlace(error, line);
  return withPlace(error, line === undefined ? describeSpan(span) : `${line}, in its SQL at ${describeSpan(span)}`);
}

export function tooLarge(detail: string): FiresteelError {
  return new FiresteelError("FIRESTEEL_QUERY_TOO_LARGE", detail);
}
