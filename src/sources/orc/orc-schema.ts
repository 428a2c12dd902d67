import * as types from "../../core/data-types.js";
import { notImplemented } from "../../core/errors.js";
import { CATALYST_TYPE, catalystType } from "../stored/catalyst-types.js";
import { typeCounter } from "../stored/reading.js";
import { ATTRIBUTE, KINDS, type Kind, TYPE } from "./metadata.js";
import { encodeMessage, type Message } from "./protobuf.js";

/** A node of a file's tree of types. Ids count the nodes, parents first. Plain data. */
export interface OrcColumn {
  readonly id: number;
  readonly kind: Kind;
  readonly type: types.DataType;
  readonly children: readonly OrcColumn[];
}

export function parseColumns(messages: readonly Message[], path: string): OrcColumn {
  const count = typeCounter();
  let next = 0;
  function parse(id: number, depth: number): OrcColumn {
    count(depth);
    if (id !== next++ || id >= messages.length) throw new Error("its types do not form a tree");
    const message = messages[id];
    const kind = KINDS[message.count(TYPE.kind)];
    if (kind === undefined) throw notImplemented(`the ORC type number ${message.count(TYPE.kind)}, in ${path}`);
    const children = message.counts(TYPE.children).map((child) => parse(child, depth + 1));
    const names = message.texts(TYPE.names);
    const expected = { array: 1, map: 2, struct: names.length, union: children.length }[kind as string] ?? 0;
    if (children.length !== expected) throw new Error("a type has the wrong number of parts");
    return {
      id,
      kind,
      children,
      type: typeOf(
        kind,
        message,
        names,
        children.map(({ type }) => type),
      ),
    };
  }
  return parse(0, 0);
}

function typeOf(
  kind: Kind,
  message: Message,
  names: readonly string[],
  parts: readonly types.DataType[],
): types.DataType {
  switch (kind) {
    case "array":
      return types.arrayType(parts[0]);
    case "map":
      return types.mapType(parts[0], parts[1]);
    case "struct":
      return types.structType(parts.map((type, i) => types.field(names[i], type)));
    case "union":
      return types.structType([
        types.field("tag", types.TINYINT),
        ...parts.map((type, i) => types.field(`field${i}`, type)),
      ]);
    case "decimal": {
      const [precision, scale] = [message.count(TYPE.precision), message.count(TYPE.scale)];
      if (precision > types.MAX_PRECISION || scale > (precision || scale))
        throw new Error("a decimal type is out of range");
      // Hive 0.11 stated neither.
      return precision === 0 ? types.decimalType(38, 10) : types.decimalType(precision, scale);
    }
    case "varchar":
    case "char":
      return types.STRING;
    case "instant":
      return types.TIMESTAMP;
    default: {
      const attribute = message
        .messages(TYPE.attributes)
        .find((pair) => pair.texts(ATTRIBUTE.key)[0] === CATALYST_TYPE);
      return catalystType({ kind }, attribute?.texts(ATTRIBUTE.value)[0]);
    }
  }
}

/** A root that is not a struct is one column, `value`. */
export function topColumns(root: OrcColumn): { fields: readonly types.Field[]; columns: readonly OrcColumn[] } {
  if (root.kind === "struct") return { fields: (root.type as types.StructType).fields, columns: root.children };
  return { fields: [types.field("value", root.type)], columns: [root] };
}

export function flatten(column: OrcColumn): OrcColumn[] {
  return [column, ...column.children.flatMap(flatten)];
}

const STORED_AS: Partial<Record<types.DataType["kind"], Kind>> = {
  timestamp_ntz: "bigint",
  day_time_interval: "bigint",
  year_month_interval: "int",
};

export function columnsFor(schema: readonly types.Field[]): OrcColumn {
  let next = 0;
  const columnFor = (type: types.DataType): OrcColumn => ({
    id: next++,
    kind: STORED_AS[type.kind] ?? (type.kind as Kind),
    type,
    children: types.childTypes(type).map(columnFor),
  });
  return columnFor(types.structType(schema));
}

export function encodeType({ kind, type, children }: OrcColumn): Uint8Array {
  return encodeMessage({
    [TYPE.kind]: KINDS.indexOf(kind),
    [TYPE.children]: children.map(({ id }) => id),
    [TYPE.names]: type.kind === "struct" ? type.fields.map(({ name }) => name) : undefined,
    ...(type.kind === "decimal" && { [TYPE.precision]: type.precision, [TYPE.scale]: type.scale }),
    [TYPE.attributes]:
      kind === type.kind
        ? undefined
        : encodeMessage({ [ATTRIBUTE.key]: CATALYST_TYPE, [ATTRIBUTE.value]: types.typeName(type) }),
  });
}
