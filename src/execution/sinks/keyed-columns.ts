import type { Expression } from "../../plan/expression.js";

/** `columns`, followed by the keys that are not among them, and where each key is in all of those. */
export function withKeys(
  columns: readonly Expression[],
  keys: readonly { readonly expression: Expression }[],
): { all: Expression[]; positions: number[] } {
  const all = [...columns];
  const positions = keys.map(({ expression: key }) => {
    const found = all.findIndex(
      (column) => column.kind === "Attribute" && key.kind === "Attribute" && column.id === key.id,
    );
    return found < 0 ? all.push(key) - 1 : found;
  });
  return { all, positions };
}
