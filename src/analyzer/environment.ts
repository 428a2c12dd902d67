import { type CallSite, withPlace } from "../core/call-site.js";
import { FiresteelError } from "../core/errors.js";
import type { ParsedCall, Span } from "../plan/parsed-expression.js";
import type { ParsedPlan, ParsedStatement } from "../plan/parsed-plan.js";
import type { ParsedWindow } from "../plan/parsed-window.js";
import { describeSpan } from "../text/sql-place.js";
import type { AnalysisContext } from "./context.js";
import type { Relation } from "./relation.js";
import type { Resolved } from "./resolved.js";
import type { OuterScope } from "./subqueries/outer-scope.js";

/** What a node can see, apart from the columns of its children. */
export interface Environment {
  readonly context: AnalysisContext;
  readonly statement?: ParsedStatement;
  readonly commonTables?: CommonTables;
  /** Set over grouping sets, where any part of an expression may turn out to be a key, and so NULL. */
  readonly keysMayBeNull?: boolean;
  /** What WINDOW clauses have named. */
  readonly windows?: ReadonlyMap<string, ParsedWindow>;
  /** The column that each call of `window` or `session_window` in this node stands for. */
  readonly timeWindows?: ReadonlyMap<ParsedCall, Resolved>;
  /** In a subquery, the columns of the query around it. */
  readonly outer?: OuterScope;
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

/** Saves working out a place at every level that an error passes on its way up. */
const alreadyPlaced = new WeakSet<object>();

/** `error` with the user's line and the SQL position, as far as they are known. */
export function placed(error: unknown, site: CallSite | undefined, span: Span | undefined): unknown {
  if (!(error instanceof FiresteelError) || alreadyPlaced.has(error)) return error;
  const places = [site?.place, span && describeSpan(span)].filter((place) => place !== undefined);
  if (places.length === 0) return error;
  const result = withPlace(error, places.join(", in its SQL at ")) as FiresteelError;
  alreadyPlaced.add(result);
  return result;
}
