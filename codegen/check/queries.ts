import { ts } from "ts-morph";
import { Dataset } from "../../src/api/dataset.js";
import { KeyValueGroupedDataset } from "../../src/api/key-value-grouped-dataset.js";
import { RDD } from "../../src/api/rdd.js";
import type { SparkSession } from "../../src/api/spark-session.js";
import { udf } from "../../src/api/udf.js";
import { WindowedDataset } from "../../src/api/windowed-dataset.js";
import type { Shape } from "../../src/core/shape.js";
import type { RowType } from "../../src/encoders/row-type.js";
import { shapeOfRowType } from "../../src/encoders/row-type.js";
import { schemaOfShape } from "../../src/encoders/shape-types.js";
import { capturedOf, recordedTypeOf } from "../../src/lambda/captured.js";
import { CAPTURE_VERSION, TYPE_KEY } from "../../src/lambda/captured-format.js";
import { ANY_SHAPE } from "../../src/lambda/plain-tiers.js";
import { unwrapped } from "../syntax.js";
import { storedType } from "../types/shapes.js";
import { isOurs, targetOf } from "../types/symbols.js";
import { orElse, type StandIn, Unknown } from "./stand-ins.js";
import type { StaticValues } from "./static-values.js";

type Query = Pick<Dataset<unknown>, "state" | "plan">;

const OPEN = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeVariable;

/** Makes a call of the program again with the real API, on Datasets that have the same row types and no rows. */
export class Queries {
  constructor(
    private readonly spark: SparkSession,
    private readonly values: StaticValues,
  ) {}

  /** The values of a call's arguments. Throws `Unknown`, with the cause as its message, if one has none. */
  argumentsOf(call: ts.CallExpression): unknown[] {
    return call.arguments.map((argument) => {
      if (this.apiTypeOf(argument)?.symbol.name.endsWith("Dataset")) return this.receiver(argument);
      if (ts.isSpreadElement(argument)) throw new Unknown("its arguments are spread");
      return orElse(
        () => this.values.of(argument),
        () => {
          throw new Unknown(`\`${argument.getText()}\` is known only at run time`);
        },
      );
    });
  }

  /** A query whose analysis meets every function among the arguments. */
  of(call: ts.CallExpression, name: string, args: readonly unknown[]): Query {
    try {
      return this.made(call, name, args);
    } catch (thrown) {
      // The API has refused a sample, such as one that stands for a row type.
      throw thrown instanceof Unknown ? thrown : new Unknown("its other arguments are known only at run time");
    }
  }

  private made(call: ts.CallExpression, name: string, args: readonly unknown[]): Query {
    if (name === "udf" || name === "register") return this.ofUdf(args.slice(name === "udf" ? 0 : 1));
    const receiver = this.receiver((unwrapped(call.expression) as ts.PropertyAccessExpression).expression);
    // `reduce` is an action, and has the work of `reduceGroups`.
    if (name === "reduce")
      return (finished(receiver) as Dataset<unknown>).groupByKey(Boolean).reduceGroups(args[0] as StandIn);
    return finished(Reflect.apply(Reflect.get(receiver, name), receiver, args));
  }

  private ofUdf(args: readonly unknown[]): Query {
    const [fn, returnType, given] = args as Parameters<typeof udf>;
    const recorded = capturedOf(fn)?.parameters() ?? [];
    const items = given?.map(shapeOfRowType) ?? recorded.map(({ shape }) => shape);
    if (items.includes(undefined))
      throw new Unknown("the types of its parameters are those of the columns it is given");
    const columns = items.map((_, i) => `_${i + 1}`);
    const rows = this.empty({ kind: "tuple", missing: "never", items: items as Shape[] }).toDF();
    return rows.select(
      udf(fn, returnType ?? (capturedOf(fn)?.result().shape ? undefined : "string"), given)(...columns),
    );
  }

  private receiver(written: ts.Expression): object {
    const node = this.origin(written);
    const type = this.apiTypeOf(written);
    const [rows] = type === undefined ? [] : this.values.checker.getTypeArguments(type);
    if (type?.symbol.name === "Dataset") return this.empty(this.declaredShape(node) ?? this.shapeOf(rows));
    if (type?.symbol.name === "RDD") return this.empty(this.shapeOf(rows)).rdd;
    const callee = ts.isCallExpression(node) ? unwrapped(node.expression) : undefined;
    if (
      callee === undefined ||
      !ts.isPropertyAccessExpression(callee) ||
      this.apiTypeOf(callee.expression) === undefined
    ) {
      throw new Unknown(`\`${written.getText()}\` is known only at run time`);
    }
    const before = this.receiver(callee.expression);
    return Reflect.apply(Reflect.get(before, callee.name.text), before, this.argumentsOf(node as ts.CallExpression));
  }

  /** What a constant was given. */
  private origin(written: ts.Expression): ts.Expression {
    const { checker } = this.values;
    const node = unwrapped(written);
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const declaration = symbol && targetOf(symbol, checker).valueDeclaration;
    if (declaration === undefined || !ts.isVariableDeclaration(declaration)) return node;
    const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    return isConstant && declaration.initializer ? unwrapped(declaration.initializer) : node;
  }

  /** A zod schema says more than its type does: which numbers are integers, and the scale of a decimal. */
  private declaredShape(node: ts.Expression, depth = 0): Shape | undefined {
    const callee = ts.isCallExpression(node) ? unwrapped(node.expression) : undefined;
    if (callee === undefined || !ts.isPropertyAccessExpression(callee) || depth > 100) return undefined;
    const last = (node as ts.CallExpression).arguments.at(-1);
    const declared =
      last &&
      orElse(
        () => shapeOfRowType(this.values.of(last) as RowType<unknown>),
        () => undefined,
      );
    if (declared !== undefined && isOurs(this.values.checker.getSymbolAtLocation(callee.name))) return declared;
    const keepsRows = this.apiTypeOf(node) === this.apiTypeOf(callee.expression);
    return keepsRows ? this.declaredShape(this.origin(callee.expression), depth + 1) : undefined;
  }

  private shapeOf(type: ts.Type): Shape {
    const { checker, project } = this.values;
    if (type.flags & OPEN) throw new Unknown(`its rows have the type ${checker.typeToString(type)}`);
    const getters: (() => unknown)[] = [];
    const classGetter = (symbol: ts.Symbol): number => getters.push(() => this.values.ofSymbol(symbol)) - 1;
    const stored = storedType(type, { ...project, classGetter });
    if ("reason" in stored) return ANY_SHAPE;
    const json = JSON.stringify(stored);
    if (json.includes('"kind":"row"')) throw new Unknown("a DataFrame's columns are known only at run time");
    const shape = recordedTypeOf({ [Symbol.for(TYPE_KEY)]: () => [CAPTURE_VERSION, json, ...getters] })?.shape;
    if (shape !== undefined) return shape;
    throw new Unknown(`the fields of ${checker.typeToString(type)} are known only at run time`);
  }

  private empty(shape: Shape): Dataset<unknown> {
    const { state, plan } = this.spark.createDataset([]);
    return new Dataset(state, {
      ...(plan as typeof plan & { kind: "Rows" }),
      schema: schemaOfShape(shape),
      batches: [],
      shape,
    });
  }

  /** The type of an expression, if it is one of firesteel's classes. */
  private apiTypeOf(node: ts.Expression): ts.TypeReference | undefined {
    const { checker } = this.values;
    const type = checker.getApparentType(checker.getTypeAtLocation(node).getNonNullableType());
    const isApi = ({ symbol }: ts.Type): boolean => isOurs(symbol) && (symbol.flags & ts.SymbolFlags.Class) !== 0;
    return (type.isIntersection() ? type.types : [type]).find(isApi) as ts.TypeReference | undefined;
  }
}

function finished(step: unknown): Query {
  if (step instanceof KeyValueGroupedDataset) return step.count();
  if (step instanceof WindowedDataset) return step.map(Boolean);
  return step instanceof RDD ? step.toDS() : (step as Dataset<unknown>);
}
