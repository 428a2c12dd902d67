import { STRING } from "../core/data-types.js";
import { literal } from "../plan/build-expression.js";
import { defineFunction, type SqlFunction } from "./define.js";

export const catalogFunctions: readonly SqlFunction[] = [
  defineFunction({
    name: "current_database",
    aliases: ["current_schema"],
    summary: "The database that bare table names belong to.",
    parameters: {},
    display: () => "current_schema()",
    rewrite: (_, { settings }) => literal(settings.currentDatabase, STRING),
    examples: [["current_database()", "default"]],
  }),
  defineFunction({
    name: "current_catalog",
    summary: "The name of the one catalog.",
    parameters: {},
    rewrite: () => literal("spark_catalog", STRING),
    examples: [["current_catalog()", "spark_catalog"]],
  }),
];
