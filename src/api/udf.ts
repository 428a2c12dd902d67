import type { Vector } from "apache-arrow";
import { invalidArgument } from "../core/errors.js";
import type { RowType } from "../encoders/row-type.js";
import { userFunction } from "../lambda/user-function.js";
import type { Udf } from "../plan/typed-plan.js";
import { Column, type ColumnOrName, columnOf } from "./column.js";
import { shapeOfArgument } from "./row-shapes.js";
import type { SessionState } from "./session-state.js";
import { dataTypeOf, type TypeOrDdl } from "./type-arguments.js";

/** A function of yours, as a function of columns. A string is the name of a column. */
export type UserDefinedFunction<Args extends readonly unknown[] = unknown[]> = ((
  ...args: { [I in keyof Args]: ColumnOrName }
) => Column) & {
  /** Only in the type, to tell this from a plain function. */
  readonly "~udf": true;
};

type ParameterTypes<Args> = { readonly [I in keyof Args]: RowType<Args[I]> };

const definitions = new WeakMap<object, Udf>();

function callable<Args extends readonly unknown[]>(definition: Udf): UserDefinedFunction<Args> {
  const call = (...args: ColumnOrName[]): Column =>
    new Column({ kind: "Call", name: definition.name, args: args.map(columnOf), udf: definition });
  definitions.set(call, definition);
  return call as unknown as UserDefinedFunction<Args>;
}

/**
 * A function for `Column` expressions, compiled like any lambda. The build step supplies its types; `returnType` and
 * `parameterTypes` state them where there is none. A NULL for a parameter that cannot be missing gives NULL.
 */
export function udf<Args extends unknown[]>(
  fn: (...args: Args) => unknown,
  returnType?: TypeOrDdl,
  parameterTypes?: ParameterTypes<Args>,
): UserDefinedFunction<Args> {
  return callable({
    kind: "Udf",
    name: "UDF",
    user: userFunction(fn, "udf"),
    returnType: returnType === undefined ? undefined : dataTypeOf(returnType),
    parameterShapes: (parameterTypes as readonly RowType<unknown>[] | undefined)?.map(shapeOfArgument),
  });
}

/**
 * A function that is given an Arrow vector for each argument, and gives a vector or an array of the same length. It may
 * be async. It runs on the main thread, for every row of its input, whatever condition stands around it.
 */
export function batchUdf<Args extends Vector[]>(
  fn: (...vectors: Args) => Vector | ArrayLike<unknown> | PromiseLike<Vector | ArrayLike<unknown>>,
  returnType: TypeOrDdl,
): UserDefinedFunction<Args> {
  return callable({
    kind: "Udf",
    name: "UDF",
    user: userFunction(fn, "batchUdf"),
    returnType: dataTypeOf(returnType),
    takesVectors: true,
  });
}

/** The functions that this session's SQL can call. */
export class UdfRegistration {
  /** @internal */
  constructor(private readonly state: SessionState) {}

  /**
   * Names a function, or the result of `udf` or `batchUdf`, for SQL. It hides a built-in of that name. Statements that
   * were given to `sql()` earlier keep the function that the name had then.
   */
  register<Args extends unknown[]>(name: string, fn: UserDefinedFunction<Args>): UserDefinedFunction<Args>;
  register<Args extends unknown[]>(
    name: string,
    fn: (...args: Args) => unknown,
    returnType?: TypeOrDdl,
    parameterTypes?: ParameterTypes<Args>,
  ): UserDefinedFunction<Args>;
  register(
    name: string,
    fn: (...args: never[]) => unknown,
    returnType?: TypeOrDdl,
    parameterTypes?: never,
  ): UserDefinedFunction {
    if (typeof name !== "string" || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
      throw invalidArgument(`A function's name has letters, digits and underscores, unlike "${String(name)}".`);
    }
    const definition = {
      ...(definitions.get(fn) ?? (definitions.get(udf(fn, returnType, parameterTypes)) as Udf)),
      name,
    };
    const { catalog } = this.state;
    void this.state.inOrder(() => {
      catalog.functions = new Map(catalog.functions).set(name.toLowerCase(), definition);
    });
    return callable(definition);
  }
}
