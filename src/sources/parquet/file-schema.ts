import { arrayType, type DataType, field, mapType, structType } from "../../core/data-types.js";
import { annotationOf, type LeafType, leafTypeOf } from "./leaf-types.js";
import { ELEMENT, PHYSICAL, REPETITION } from "./metadata.js";
import { type ThriftStruct, thriftText } from "./thrift.js";

/** A file's column or field. The many ways that writers have spelt lists and maps all become a `ListNode`. */
export type SchemaNode = LeafNode | ListNode | StructNode;

interface NodeBase {
  readonly name: string;
  readonly optional: boolean;
}

export interface LeafNode extends NodeBase, LeafType {
  readonly kind: "leaf";
  /** The position of its chunk in each row group. */
  readonly index: number;
  readonly physical: number;
  /** The bytes in each value, for the types that are fixed-length byte strings. */
  readonly width: number | undefined;
}

export interface ListNode extends NodeBase {
  readonly kind: "list";
  /** For a map, a struct of the key and the value. */
  readonly element: SchemaNode;
  readonly isMap: boolean;
}

export interface StructNode extends NodeBase {
  readonly kind: "struct";
  readonly children: readonly SchemaNode[];
}

const MAX_DEPTH = 200;

/** The top-level columns, from the footer's flattened tree. */
export function parseSchema(elements: readonly ThriftStruct[]): readonly SchemaNode[] {
  let next = 1;
  let leaves = 0;

  function parseChildren(parent: ThriftStruct, depth: number): Parsed[] {
    if (depth > MAX_DEPTH) throw new Error(`its schema is nested over ${MAX_DEPTH} deep`);
    const children: Parsed[] = [];
    while (children.length < Number(parent[ELEMENT.children] ?? 0)) {
      const element = elements[next++];
      if (element === undefined) throw new Error("its schema is cut short");
      const isLeaf = !element[ELEMENT.children] && element[ELEMENT.physical] !== undefined;
      const fields = isLeaf ? [] : parseChildren(element, depth + 1);
      const node = isLeaf ? leafNode(element, leaves++) : groupNode(element, fields);
      children.push({ node, fields, isRepeated: element[ELEMENT.repetition] === REPETITION.repeated });
    }
    return children;
  }

  return parseChildren(elements[0], 0).map(asField);
}

/** An element, before its parent has decided what its repetition means. */
interface Parsed {
  readonly node: SchemaNode;
  readonly fields: readonly Parsed[];
  readonly isRepeated: boolean;
}

function baseOf(element: ThriftStruct): NodeBase {
  return { name: thriftText(element[ELEMENT.name]), optional: element[ELEMENT.repetition] === REPETITION.optional };
}

function leafNode(element: ThriftStruct, index: number): LeafNode {
  const physical = element[ELEMENT.physical] as number;
  const fixedWidth = physical === PHYSICAL.fixed ? Number(element[ELEMENT.length]) : undefined;
  if (fixedWidth !== undefined && !(fixedWidth > 0)) throw new Error("a fixed-length column has no length");
  const width = physical === PHYSICAL.int96 ? 12 : fixedWidth;
  return { kind: "leaf", ...baseOf(element), ...leafTypeOf(element), index, physical, width };
}

/** Follows the format's backward-compatibility rules for LIST and MAP. */
function groupNode(element: ThriftStruct, children: readonly Parsed[]): SchemaNode {
  const base = baseOf(element);
  const annotation = annotationOf(element);
  const [repeated] = children;
  if ((annotation !== "LIST" && annotation !== "MAP") || children.length !== 1 || !repeated.isRepeated) {
    return { kind: "struct", ...base, children: children.map(asField) };
  }
  const { node, fields } = repeated;
  const isTuple = node.name === "array" || node.name === `${base.name}_tuple`;
  const isWrapper = fields.length === 1 && !fields[0].isRepeated && !isTuple;
  const isMap = annotation === "MAP" && node.kind === "struct" && node.children.length === 2;
  return { kind: "list", ...base, element: isWrapper ? fields[0].node : node, isMap };
}

/** A repeated field outside a LIST or MAP is itself a list. */
function asField({ node, isRepeated }: Parsed): SchemaNode {
  return isRepeated ? { kind: "list", name: node.name, optional: false, element: node, isMap: false } : node;
}

/** Everything is nullable, as in Spark. */
export function typeOfNode(node: SchemaNode): DataType {
  if (node.kind === "leaf") return node.type;
  if (node.kind === "struct") return structType(node.children.map((child) => field(child.name, typeOfNode(child))));
  if (!node.isMap) return arrayType(typeOfNode(node.element));
  const [key, value] = (node.element as StructNode).children.map(typeOfNode);
  return mapType(key, value);
}

export function leavesOf(node: SchemaNode): LeafNode[] {
  if (node.kind === "leaf") return [node];
  return node.kind === "list" ? leavesOf(node.element) : node.children.flatMap(leavesOf);
}
