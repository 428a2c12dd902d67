import { ts } from "ts-morph";
import { type FunctionSyntax, fixedKey, hasModifier, isFunctionSyntax } from "../syntax.js";
import { type Editor, PURE } from "./editor.js";
import { ATTACH_MEMBERS } from "./prelude.js";

type Owner = ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;
type Member = ts.ClassElement | ts.ObjectLiteralElementLike;

/** Attaches to the methods and getters of a class or an object literal for which `recordOf` gives a record. */
export function attachToMembers(
  owner: Owner,
  recordOf: (fn: FunctionSyntax) => string | undefined,
  editor: Editor,
): void {
  const members: readonly Member[] = ts.isClassLike(owner) ? owner.members : owner.properties;
  const functions: FunctionSyntax[] = [];
  let entries = "";
  for (const [i, member] of members.entries()) {
    const key = fixedKey(member.name);
    if (!isFunctionSyntax(member) || key === undefined || hasModifier(member, ts.SyntaxKind.Decorator)) continue;
    const record = members.slice(i + 1).some((later) => mayReplace(later, member)) ? undefined : recordOf(member);
    if (record === undefined) continue;
    const part = ts.isGetAccessor(member) ? "get" : "value";
    functions.push(member);
    entries += `, [${JSON.stringify(key)}, "${part}", ${ts.isClassLike(owner) && !isStatic(member)}, ${record}]`;
  }
  if (entries === "") return;

  if (ts.isObjectLiteralExpression(owner)) {
    editor.wrap(owner, `${PURE}${ATTACH_MEMBERS}(`, `${entries})`);
  } else if (editor.shakeable && isPlainDeclaration(owner)) {
    const call = `${ATTACH_MEMBERS}(${owner.name?.text}${entries})`;
    editor.text.prependLeft(owner.end, editor.attachment(call, owner, functions));
  } else {
    editor.text.appendLeft(owner.members.pos, `static { ${ATTACH_MEMBERS}(this${entries}); }`);
  }
}

function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

/** Whether the owner might hold `later` in the place of `member`, whose tree would then be put on the wrong function. */
function mayReplace(later: Member, member: Member): boolean {
  if (ts.isSpreadAssignment(later)) return true;
  if (later.name === undefined || isStatic(later) !== isStatic(member) || ts.isSetAccessor(later)) return false;
  if (ts.isComputedPropertyName(later.name)) return !/^Symbol\.\w+$/.test(later.name.expression.getText());
  return fixedKey(later.name) === fixedKey(member.name);
}

/** A named class at the top of a module, with no code that could change its members before the next statement. */
function isPlainDeclaration(owner: ts.ClassLikeDeclaration): boolean {
  return (
    ts.isClassDeclaration(owner) &&
    ts.isSourceFile(owner.parent) &&
    owner.name !== undefined &&
    !hasModifier(owner, ts.SyntaxKind.Decorator) &&
    !owner.members.some(ts.isClassStaticBlockDeclaration)
  );
}
