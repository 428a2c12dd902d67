import { BOOLEAN, STRING, VOID } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { ifElse, literal } from "../../plan/build-expression.js";
import type { Expression } from "../../plan/expression.js";
import { ExpressionPrinter } from "../../plan/print-expression.js";
import { defineFunction, type SqlFunction } from "../define.js";
import { asCalled } from "../display.js";
import { exactly, optional } from "../parameters.js";

const raiseError = defineFunction({
  name: "raise_error",
  summary: "Fails with `USER_RAISED_EXCEPTION` and the message.",
  parameters: { message: STRING },
  display: ({ texts }) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${texts[0]}))`,
  returns: VOID,
  failure: "sql",
  takesNulls: true,
  nullable: true,
  evaluate: () => (message: string | null) => {
    throw new FiresteelError("USER_RAISED_EXCEPTION", String(message));
  },
  examples: [["if(1 < 2, 'fine', raise_error('out of order'))", "fine"]],
});

function complaintAbout(condition: Expression): string {
  return `'${new ExpressionPrinter(String).expression(condition)}' is not true!`;
}

const assertTrue = defineFunction({
  name: "assert_true",
  summary: "NULL if the condition is true. Otherwise it fails as `raise_error` does.",
  parameters: { condition: exactly(BOOLEAN), message: optional(STRING) },
  display: (call) => asCalled({ ...call, texts: [call.texts[0], call.texts[1] ?? complaintAbout(call.args[0])] }),
  rewrite: ([condition, message = literal(complaintAbout(condition), STRING)], { apply }) =>
    ifElse(condition, literal(null, VOID), apply("raise_error", message)),
  examples: [["assert_true(1 < 2)", "NULL"]],
});

export const assertionFunctions: readonly SqlFunction[] = [raiseError, assertTrue];
