import type { ParsedExpression, ParsedSortKey, Span } from "./parsed-expression.js";
import type { ParsedUnary } from "./parsed-plan.js";

/** `child OVER window`, where a string is the name of a window. */
export interface ParsedOver {
  readonly kind: "Over";
  readonly child: ParsedExpression;
  readonly window: ParsedWindow | string;
  readonly span?: Span;
}

export interface ParsedWindow {
  readonly partitionKeys: readonly ParsedExpression[];
  readonly order: readonly ParsedSortKey[];
  readonly frame?: ParsedFrame;
}

export interface ParsedFrame {
  readonly unit: "ROWS" | "RANGE";
  readonly start: ParsedBound;
  readonly end: ParsedBound;
}

export type ParsedBound =
  | "UNBOUNDED PRECEDING"
  | "CURRENT ROW"
  | "UNBOUNDED FOLLOWING"
  | { readonly offset: ParsedExpression; readonly precedes: boolean };

/** A WINDOW clause. */
export interface ParsedWithWindows extends ParsedUnary {
  readonly kind: "WithWindows";
  readonly windows: ReadonlyMap<string, ParsedWindow>;
}
