import { ts } from "ts-morph";
import { calleeName } from "../syntax.js";
import { isOurs, targetOf } from "../types/symbols.js";

/** These run the function as it is, by design. */
const NEVER_TRANSLATED = new Set(["foreach", "foreachPartition", "mapPartitions", "batchUdf", "transform"]);

/** The name of the firesteel function or method that a call is of, and those of its arguments that are to be translated. */
export function lambdasOf(
  call: ts.CallExpression,
  checker: ts.TypeChecker,
): { name: string; lambdas: ts.Expression[] } {
  const callee = calleeName(call);
  const alias = callee && checker.getSymbolAtLocation(callee);
  const symbol = alias && targetOf(alias, checker);
  const name = symbol?.name ?? "";
  const receiver = symbol?.valueDeclaration?.parent;
  const isMethod =
    receiver !== undefined && ts.isClassDeclaration(receiver) && /Dataset|RDD|Udf/.test(receiver.name?.text ?? "");
  if (!(isMethod || name === "udf") || !isOurs(symbol) || NEVER_TRANSLATED.has(name)) return { name, lambdas: [] };
  const isLambda = (argument: ts.Expression): boolean => {
    const type = checker.getTypeAtLocation(argument).getNonNullableType();
    if (checker.getApparentType(type).getCallSignatures().length > 0) return type.getProperty("~udf") === undefined;
    return name === "agg" && type.getProperty("finish") !== undefined;
  };
  return { name, lambdas: call.arguments.filter(isLambda) };
}
