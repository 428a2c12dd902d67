import { inspect } from "node:util";
import { STRING } from "../../../core/data-types.js";
import { isWellFormed } from "../../../encoders/encode-scalar.js";
import type { OperationData } from "../../../functions/javascript/operation.js";
import { literal } from "../../../plan/build-expression.js";
import { fall } from "../../untranslatable.js";
import { doubt, isDoubtful, jsColumn } from "../calls.js";
import { textExpression, toText } from "../coerce.js";
import type { Machine } from "../machine.js";
import { parameterFor } from "../materialize.js";
import { sqlCall } from "../numbers.js";
import { typeOf } from "../parts.js";
import { pureLambda } from "../sequences.js";
import { FLAG, TEXT } from "../shapes.js";
import { column, constant, isColumnOf, type Symbolic } from "../symbolic.js";
import { type Handler, type Handlers, known, of, unsupported } from "./handler.js";
import { callOnContents, groupCount, standard } from "./standard.js";

/** On whole characters SQL's function gives the same answer. It works on bytes, and a scan can use it. */
function search(name: string, sqlName: string): Handler {
  return (m, receiver, args) =>
    m.allContents([receiver, ...args], (contents) => {
      const [text, part] = contents;
      const wanted = contents.length === 2 && part.kind === "constant" ? part.value : undefined;
      if (
        !isColumnOf(text, "string") ||
        isDoubtful(text.expression) ||
        typeof wanted !== "string" ||
        !isWellFormed(wanted)
      ) {
        return callOnContents(m, `String.prototype.${name}`, contents);
      }
      return column(FLAG, sqlCall(m, sqlName, [text.expression, literal(wanted, STRING)]));
    });
}

function parameterCount(m: Machine, fn: Symbolic): number {
  const node =
    fn.kind === "closure" ? fn.node : fn.kind === "constant" ? m.snapshot.linked(fn.value)?.captured.tree : undefined;
  return node === undefined || node.rest !== undefined ? Number.POSITIVE_INFINITY : node.parameters.length;
}

/** A callback is given the match and its groups, but not the position. */
function replacing(name: "replace" | "replaceAll"): Handler {
  return (m, receiver, args) => {
    const [search, callback] = args;
    if (callback === undefined || callback.kind === "choice" || typeOf(callback) !== "function") {
      return standard(`String.prototype.${name}`)(m, receiver, args);
    }
    const pattern = known(m, search);
    const isUsable =
      pattern instanceof RegExp
        ? !pattern.sticky && (pattern.global || name === "replace")
        : typeof pattern === "string";
    const matches = groupCount(pattern) + 1;
    if (!isUsable || parameterCount(m, callback) > matches) unsupported(m);
    const parts = Array.from({ length: matches }, (_, i) =>
      doubt(parameterFor("match", { ...TEXT, missing: i === 0 ? "never" : "undefined" })),
    );
    const replacement = pureLambda(m, parts, () => column(TEXT, textExpression(m, m.call(callback, parts))));
    const data: OperationData = { passing: ["datum", { constant: pattern }] };
    const operands = [textExpression(m, receiver), literal(inspect(pattern), STRING), replacement.expression];
    return doubt(jsColumn(`${name}With`, operands, TEXT, { data }));
  };
}

function stateless(name: "test" | "exec"): Handler {
  return (m, receiver, args) =>
    m.contents(receiver, (pattern) => {
      if ((known(m, pattern) as RegExp).global)
        fall(`${m.quote} keeps its position, because of the flag g`, "Leave the flag out.");
      const like = name === "test" ? likePattern(known(m, pattern) as RegExp) : undefined;
      const [text] = args;
      const isStored = text !== undefined && isColumnOf(text, "string") && !isDoubtful(text.expression);
      if (like !== undefined && isStored && text.shape.missing === "never")
        return column(FLAG, sqlCall(m, "like", [text.expression, literal(like, STRING)]));
      return standard(`RegExp.prototype.${name}`)(m, pattern, [toText(m, args[0] ?? constant(undefined))]);
    });
}

/** The same test for LIKE, which works on bytes, if the pattern is plain words with anything between them. */
function likePattern({ source, flags }: RegExp): string | undefined {
  const [, start, words, end] = /^(\^?)([a-z\d ]+(?:\.\*[a-z\d ]+)+)(\$?)$/i.exec(source) ?? [];
  if (words === undefined || !/^su?$/.test(flags)) return undefined;
  return `${start ? "" : "%"}${words.replaceAll(".*", "%")}${end ? "" : "%"}`;
}

export const stringHandlers: Handlers = {
  String: (m, _, [value = constant("")]) => toText(m, value),
  ...of("String.prototype", {
    startsWith: search("startsWith", "startswith"),
    endsWith: search("endsWith", "endswith"),
    includes: search("includes", "contains"),
    replace: replacing("replace"),
    replaceAll: replacing("replaceAll"),
  }),
  ...of("RegExp.prototype", { test: stateless("test"), exec: stateless("exec") }),
};
