import { ts } from "ts-morph";
import type { Transformed } from "../build-step.js";
import { type FunctionSyntax, isFunctionSyntax } from "../syntax.js";
import type { TypedFile } from "../types/type-project.js";
import { Editor } from "./editor.js";
import { attachToDeclaration, attachToExpression } from "./functions.js";
import { attachToMembers } from "./members.js";
import { PRELUDE } from "./prelude.js";
import { mayReach } from "./reach.js";
import { functionRecord } from "./records.js";
import { lacksRowType, passRowType } from "./type-arguments.js";

/** Attaches a record to each function that needs one. `name` is how messages name the file. */
export function rewrite(typed: TypedFile, source: string, name: string, shakeable: boolean): Transformed | undefined {
  const editor = new Editor(source, shakeable);
  const recordOf = (fn: FunctionSyntax): string | undefined =>
    mayReach(fn, typed.checker) ? functionRecord(fn, typed, name) : undefined;

  const visit = (node: ts.Node): void => {
    if (ts.isClassLike(node) || ts.isObjectLiteralExpression(node)) {
      attachToMembers(node, recordOf, editor);
    } else if (lacksRowType(node)) {
      passRowType(node, typed, editor);
    } else if (isFunctionSyntax(node) && !ts.isClassElement(node)) {
      const record = recordOf(node);
      if (record !== undefined && ts.isFunctionDeclaration(node)) attachToDeclaration(node, record, editor);
      else if (record !== undefined) attachToExpression(node, record, editor);
    }
    ts.forEachChild(node, visit);
  };
  visit(typed.file);

  if (!editor.text.hasChanged()) return undefined;
  editor.text.append(PRELUDE);
  const map = editor.text.generateMap({ source: typed.file.fileName, includeContent: true, hires: "boundary" });
  return { code: editor.text.toString(), map: map.toString() };
}
