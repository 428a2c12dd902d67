import { randomUUID } from "node:crypto";
import type { Relation } from "../protocol/messages.js";

/** Spark decodes messages to a fixed depth, and its analyzer recurses over a plan many times. */
const MAX_HEIGHT = 64;
const INPUTS = ["input", "left", "right", "left_input", "right_input", "root"];

/** `text` with some relations as views of their names. Spark makes the views in order, and drops them once it has analyzed it. */
export function withViews(sql: Relation, views: readonly (readonly [name: string, Relation])[]): Relation {
  if (views.length === 0) return sql;
  return {
    with_relations: { root: sql, references: views.map(([alias, input]) => ({ subquery_alias: { alias, input } })) },
  };
}

export const hiddenName = (): string => `firesteel_${randomUUID().replaceAll("-", "")}`;

/** The same rows, with a long chain of steps cut into pieces that lie side by side. */
export function shallow(root: Relation): Relation {
  const pieces: [string, Relation][] = [];
  const visited = new Map<Relation, [Relation, number]>();
  const cut = (piece: Relation): string => {
    pieces.push([hiddenName(), piece]);
    return pieces[pieces.length - 1][0];
  };
  function visit(relation: Relation): [Relation, height: number] {
    const known = visited.get(relation);
    if (known !== undefined) return known;
    const { common, ...rest } = relation;
    const [[kind, step]] = Object.entries(rest) as [string, Record<string, Relation>][];
    const inputs = INPUTS.filter((name) => step[name] !== undefined).map(
      (name) => [name, ...visit(step[name])] as const,
    );
    const height = 1 + Math.max(0, ...inputs.map(([, , below]) => below));
    const result = { common, [kind]: { ...step, ...Object.fromEntries(inputs) } };
    const answer: [Relation, number] =
      height < MAX_HEIGHT
        ? [result, height]
        : [{ common, read: { named_table: { unparsed_identifier: cut(result) } } }, 1];
    visited.set(relation, answer);
    return answer;
  }
  const [top] = visit(root);
  return pieces.length === 0 ? root : withViews({ sql: { query: `TABLE ${cut(top)}` } }, pieces);
}
