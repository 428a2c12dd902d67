import { STRING, typeSql } from "../core/data-types.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { coerceTo, strictCommonType } from "../functions/coercion.js";
import { resolveCall } from "../functions/registry.js";
import { getField, isNotNull, literal, makeStruct, or } from "../plan/build-expression.js";
import { explode, filter } from "../plan/build-plan.js";
import type { Expression } from "../plan/expression.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedUnpivot } from "../plan/parsed-reshaping.js";
import type { Environment } from "./environment.js";
import { ExpressionResolver } from "./expressions.js";
import { projection } from "./projection.js";
import { type Relation, visibleColumns } from "./relation.js";
import { nameOf, ofColumn, type Resolved } from "./resolved.js";
import { scopeOf } from "./scopes.js";

interface Group {
  readonly values: readonly Resolved[];
  readonly label?: string;
}

/** Each row explodes an array with a struct for each group. */
export function resolveUnpivot(node: ParsedUnpivot, input: Relation, environment: Environment): Relation {
  const { settings } = environment.context;
  const resolver = new ExpressionResolver(scopeOf(input.columns, settings), environment);
  const expand = (nodes: readonly ParsedExpression[]): Resolved[] => nodes.flatMap((each) => resolver.expand(each));
  const alone = (value: Resolved): Group => ({ values: [value] });
  const givenIds = node.ids && expand(node.ids);
  const groups =
    node.groups?.flatMap(({ values, label }) =>
      values[0].kind === "Star" ? expand(values).map(alone) : { values: expand(values), label },
    ) ?? otherColumns(input, givenIds ?? []).map(alone);
  const values = groups.flatMap((group) => group.values);
  const ids = givenIds ?? otherColumns(input, values);
  if ([...ids, ...values].some(({ aggregates }) => aggregates)) {
    throw new FiresteelError("UNSUPPORTED_EXPR_FOR_OPERATOR", "UNPIVOT takes no aggregate function. Aggregate first.");
  }
  const names = [node.labelName, ...node.valueNames];
  const rows = cellsOf(groups, node.valueNames.length, settings).map((cells) => makeStruct(names, cells));
  const plan = explode(input.plan, resolveCall("array", rows, settings));
  const added = names.map((name, i) => ({ expression: getField(plan.element, i), text: () => name }));
  const hasValue = or(added.slice(1).map(({ expression }) => isNotNull(expression)));
  return projection(node.keepsNulls ? plan : filter(plan, hasValue), [...ids, ...added]);
}

function otherColumns(input: Relation, used: readonly Resolved[]): Resolved[] {
  const computed = used.find(({ column }) => column === undefined);
  if (computed !== undefined) {
    const detail = `UNPIVOT cannot tell which columns are left, since ${computed.text()} is not a column. Select it first.`;
    throw new FiresteelError("UNPIVOT_REQUIRES_ATTRIBUTES", detail);
  }
  const identities = new Set(used.map(({ column }) => column?.identity));
  return visibleColumns(input).flatMap((column) => (identities.has(column.identity) ? [] : [ofColumn(column)]));
}

/** For each group its label, then its values in the types that they have in common with the other groups'. */
function cellsOf(groups: readonly Group[], width: number, settings: Settings): Expression[][] {
  if (groups.length === 0) {
    throw new FiresteelError("UNPIVOT_REQUIRES_VALUE_COLUMNS", "UNPIVOT needs at least one column that is not an id.");
  }
  if (groups.some(({ values }) => values.length !== width)) {
    const detail = `UNPIVOT names ${width} value columns, so each group after IN needs that many.`;
    throw new FiresteelError("UNPIVOT_VALUE_SIZE_MISMATCH", detail);
  }
  const types = groups[0].values.map((_, i) => {
    const found = groups.map(({ values }) => values[i].expression.type);
    const type = strictCommonType(found, settings);
    if (type !== undefined) return type;
    const detail = `UNPIVOT cannot put ${[...new Set(found.map(typeSql))].join(" and ")} in one column. Cast them to one type.`;
    throw new FiresteelError("UNPIVOT_VALUE_DATA_TYPE_MISMATCH", detail);
  });
  return groups.map(({ values, label = values.map(nameOf).join("_") }) => [
    literal(label, STRING),
    ...values.map(({ expression }, i) => coerceTo(expression, types[i], settings)),
  ]);
}
