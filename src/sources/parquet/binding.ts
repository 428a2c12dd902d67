import type { DataType, Field } from "../../core/data-types.js";
import { findByName, isReadableAs, typeMismatch } from "../stored/conform.js";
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
  const match = findByName(
    nodes.filter((node) => leavesOf(node).length > 0),
    name,
    place,
    footer.path,
  );
  return match === undefined ? { kind: "missing", type } : bindNode(footer, match, type, place);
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

  throw typeMismatch("FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH", typeOfNode(node), type, place, footer.path);
}
