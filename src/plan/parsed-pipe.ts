import type { ParsedExpression, ParsedName } from "./parsed-expression.js";
import type { ParsedUnary } from "./parsed-plan.js";

/** The operators of the `|>` syntax that mean something other than the clause of the same name. */
export type PipePlan = PipeInput | PipeSelect | PipeSet | PipeAggregate;

/** What comes before `|>`. Tables keep their names, but a column that was not selected is gone. */
export interface PipeInput extends ParsedUnary {
  readonly kind: "PipeInput";
}

/** SELECT or EXTEND, which cannot aggregate. */
export interface PipeSelect extends ParsedUnary {
  readonly kind: "PipeSelect";
  readonly items: readonly ParsedExpression[];
}

export interface PipeSet extends ParsedUnary {
  readonly kind: "PipeSet";
  readonly column: ParsedName;
  readonly to: ParsedExpression;
}

/** Gives the keys, then the aggregates. An ordinal key is a column of the input. */
export interface PipeAggregate extends ParsedUnary {
  readonly kind: "PipeAggregate";
  readonly keys: readonly ParsedExpression[];
  readonly aggregates: readonly ParsedExpression[];
}
