import { type DataType, type Field, isIntegral, sameType, typeSql } from "../../core/data-types.js";
import { FiresteelError } from "../../core/errors.js";
import { type LeafNode, leavesOf, type SchemaNode, type StructNode, typeOfNode } from "./file-schema.js";
import type { Footer } from "./footer.js";
import { usesJulianCalendar } from "./spark-properties.js";

/** How one file supplies a column, or a field, of a wanted type. Plain data. */
export type Binding = StoredBinding | { readonly kind: "missing"; readonly type: DataType };

export type StoredBinding =
  | LeafBinding
  | { readonly kind: "list"; readonly optional: boolean; readonly element: StoredBinding }
  | {
      readonly kind: "struct";
      readonly optional: boolean;
      /** In the wanted order. */
      readonly fields: readonly Binding[];
      /** If the file has none of the fields, one that it has, which shows where the struct itself is NULL. */
      readonly probe?: StoredBinding;
    };

export interface LeafBinding {
  readonly kind: "leaf";
  readonly optional: boolean;
  readonly leaf: LeafNode;
  readonly type: DataType;
  /** Whether early dates were written in the Julian calendar. */
  readonly isJulian: boolean;
}

/** The digits that each integer type may need. */
const DIGITS: Partial<Record<DataType["kind"], number>> = { tinyint: 3, smallint: 5, int: 10, bigint: 19 };

/** Besides wider integers and decimals, what each stored type can be read as without loss. */
const READABLE_AS: Partial<Record<DataType["kind"], readonly DataType["kind"][]>> = {
  tinyint: ["double"],
  smallint: ["double"],
  int: ["double", "year_month_interval"],
  bigint: ["day_time_interval"],
  float: ["double"],
  string: ["binary"],
  binary: ["string"],
  date: ["timestamp_ntz"],
  timestamp: ["timestamp_ntz"],
  timestamp_ntz: ["timestamp"],
};

/** Finds a column by name, ignoring case, and the fields inside it likewise. Those that `read` lacks are left unread. */
export function bindColumn(footer: Footer, column: Field, read: DataType = column.type): Binding {
  return padded(bindField(footer, footer.columns, { ...column, type: read }, column.name), read, column.type);
}

function padded(binding: Binding, read: DataType, whole: DataType): Binding {
  if (binding.kind === "missing") return { kind: "missing", type: whole };
  if (read === whole || binding.kind !== "struct" || read.kind !== "struct" || whole.kind !== "struct") return binding;
  const fields = whole.fields.map(({ name, type }): Binding => {
    const index = read.fields.findIndex((field) => field.name === name);
    return index < 0 ? { kind: "missing", type } : padded(binding.fields[index], read.fields[index].type, type);
  });
  return { ...binding, fields };
}

/** The bindings directly inside one that have data to read. */
export function storedChildren(binding: StoredBinding): StoredBinding[] {
  if (binding.kind !== "struct") return binding.kind === "list" ? [binding.element] : [];
  return binding.probe ? [binding.probe] : binding.fields.filter((child) => child.kind !== "missing");
}

export function boundLeaves(binding: Binding): LeafNode[] {
  if (binding.kind === "missing") return [];
  return binding.kind === "leaf" ? [binding.leaf] : storedChildren(binding).flatMap(boundLeaves);
}

function bindField(footer: Footer, nodes: readonly SchemaNode[], { name, type }: Field, place: string): Binding {
  const alike = nodes.filter((node) => node.name.toLowerCase() === name.toLowerCase() && leavesOf(node).length > 0);
  const exact = alike.filter((node) => node.name === name);
  const matches = exact.length > 0 ? exact : alike;
  if (matches.length > 1) {
    const names = matches.map((node) => `\`${node.name}\``).join(" and ");
    throw new FiresteelError("AMBIGUOUS_REFERENCE", `\`${place}\` matches ${names} in ${footer.path}. Rename one.`);
  }
  return matches.length === 0 ? { kind: "missing", type } : bindNode(footer, matches[0], type, place);
}

function bindNode(footer: Footer, node: SchemaNode, type: DataType, place: string): StoredBinding {
  const { optional } = node;
  if (node.kind === "leaf" && isReadableAs(node.type, type)) {
    return { kind: "leaf", optional, leaf: node, type, isJulian: usesJulianCalendar(footer.properties, node) };
  }
  if (node.kind === "list" && !node.isMap && type.kind === "array") {
    return { kind: "list", optional, element: bindNode(footer, node.element, type.element, `${place}.element`) };
  }
  if (node.kind === "list" && node.isMap && type.kind === "map") {
    const [key, value] = (node.element as StructNode).children;
    const fields = [
      bindNode(footer, key, type.key, `${place}.key`),
      bindNode(footer, value, type.value, `${place}.value`),
    ];
    return { kind: "list", optional, element: { kind: "struct", optional: false, fields } };
  }
  if (node.kind === "struct" && type.kind === "struct") {
    const fields = type.fields.map((child) => bindField(footer, node.children, child, `${place}.${child.name}`));
    const first = node.children.find((child) => leavesOf(child).length > 0);
    if (first === undefined || fields.some(({ kind }) => kind !== "missing"))
      return { kind: "struct", optional, fields };
    return { kind: "struct", optional, fields, probe: bindNode(footer, first, typeOfNode(first), place) };
  }
  throw new FiresteelError(
    "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH",
    `\`${place}\` is ${typeSql(typeOfNode(node))} in ${footer.path}, and cannot be read as ${typeSql(type)}. ` +
      "Give schema() a type that holds the values of every file, or read this file on its own and cast the column.",
  );
}

function isReadableAs(stored: DataType, wanted: DataType): boolean {
  if (sameType(stored, wanted) || READABLE_AS[stored.kind]?.includes(wanted.kind)) return true;
  const digits = stored.kind === "decimal" ? stored.precision - stored.scale : DIGITS[stored.kind];
  if (digits === undefined) return false;
  if (wanted.kind !== "decimal") return isIntegral(stored) && digits <= (DIGITS[wanted.kind] ?? 0);
  return wanted.scale >= scaleOf(stored) && wanted.precision - wanted.scale >= digits;
}

export function scaleOf(type: DataType): number {
  return type.kind === "decimal" ? type.scale : 0;
}
