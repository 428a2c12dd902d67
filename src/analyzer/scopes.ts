import { FiresteelError, notImplemented } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import type { Expression } from "../plan/expression.js";
import { hasGenerator, isVolatile } from "../plan/expression-properties.js";
import { memoized } from "../plan/expression-tree.js";
import { extractFields } from "./extract.js";
import { checkExpressionDepth } from "./limits.js";
import { findColumn, quoted } from "./lookup.js";
import { type Column, requireEncoded } from "./relation.js";
import { ofColumn, type Resolved, type Scope } from "./resolved.js";

export const EMPTY_SCOPE: Scope = { columns: [], find: () => undefined };

const depthOf: (expression: Expression) => number = memoized(({ args }) =>
  args.reduce((depth, arg) => Math.max(depth, depthOf(arg) + 1), 1),
);

export function scopeOf(columns: readonly Column[], settings: Settings): Scope {
  return {
    columns,
    find(name) {
      const match = findColumn(columns, name);
      if (match === undefined) return undefined;
      requireEncoded(match.column.attribute);
      return extractFields(ofColumn(match.column, match.spelling), match.fields, settings);
    },
  };
}

/** Names are looked for in each scope in turn. Stars and near matches come from the first. */
export function firstOf(scopes: readonly Scope[]): Scope {
  return {
    columns: scopes[0].columns,
    find(name) {
      for (const scope of scopes) {
        const found = scope.find(name);
        if (found !== undefined) return found;
      }
      return undefined;
    },
  };
}

/** The aliases of a select list, which the items after them can use. `aliases` grows as the list is resolved. */
export function lateralAliases(
  aliases: ReadonlyMap<string, readonly Resolved[]>,
  aliasUses: { count: number },
  settings: Settings,
): Scope {
  return {
    columns: [],
    find({ parts: [name, ...fields], origin }) {
      const found = origin === undefined ? aliases.get(name.toLowerCase()) : undefined;
      if (found === undefined) return undefined;
      if (found.length > 1) {
        throw new FiresteelError(
          "AMBIGUOUS_LATERAL_COLUMN_ALIAS",
          `${found.length} items are named ${quoted([name])}. Rename one.`,
        );
      }
      // What a generator makes is a column by the time that the other items read it.
      if (!hasGenerator(found[0].expression)) aliasUses.count++;
      checkExpressionDepth(depthOf(found[0].expression));
      if (isVolatile(found[0].expression)) {
        throw notImplemented("the alias of a random value in its own select list", "Compute it in a subquery.");
      }
      return extractFields({ ...found[0], text: () => `lateralAliasReference(${name})` }, fields, settings);
    },
  };
}

/** `place` is the end of the error class, and `what` names it. */
export function misplacedAlias(place: string, what: string): FiresteelError {
  const detail = `${what} cannot use an alias from the same select list. Repeat its expression, or use a subquery.`;
  return new FiresteelError(`UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${place}`, detail);
}
