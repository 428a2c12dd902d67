import { type DataType, decimalType, isIntegral, isNumeric, sameType, typeSql } from "../core/data-types.js";
import { compareDatums } from "../core/datum.js";
import { FiresteelError } from "../core/errors.js";
import type { Settings } from "../core/settings.js";
import { canCast } from "../functions/cast/cast-rules.js";
import { coerceTo, sessionMode } from "../functions/coercion.js";
import { isInterval, isTimestamp } from "../functions/parameters.js";
import { resolveCall } from "../functions/registry.js";
import type { Expression, FrameEdge, SortKey } from "../plan/expression.js";
import type { ParsedExpression } from "../plan/parsed-expression.js";
import type { ParsedBound, ParsedFrame } from "../plan/parsed-window.js";
import type { Windowing } from "../plan/windows.js";
import { constantValue, isConstant } from "./constants.js";
import type { Resolved } from "./resolved.js";

export interface Frame extends Pick<Windowing, "start" | "end" | "limits"> {
  /** As a generated column name shows it. */
  readonly text: string;
}

/** A bound whose offset is negative if it precedes the row. */
interface Bound {
  readonly text: string;
  readonly offset?: Expression;
}

function invalid(subclass: string, detail: string): FiresteelError {
  return new FiresteelError(`DATATYPE_MISMATCH.${subclass}`, detail);
}

export function resolveFrame(
  { unit, start, end }: ParsedFrame,
  order: readonly SortKey[],
  resolve: (node: ParsedExpression) => Resolved,
  settings: Settings,
): Frame {
  const key = unit === "RANGE" && order.length === 1 ? order[0].expression.type : undefined;
  const bounds = [start, end].map((bound) => resolveBound(bound, key, resolve, settings));
  const text = `${unit} BETWEEN ${bounds[0].text} AND ${bounds[1].text}`;
  if (start === "UNBOUNDED FOLLOWING" || end === "UNBOUNDED PRECEDING") {
    throw invalid("SPECIFIED_WINDOW_FRAME_INVALID_BOUND", `The frame ${text} ends before it starts.`);
  }
  const offsets = bounds.flatMap(({ offset }) => offset ?? []);
  checkOffsets(offsets, unit, text, settings);
  const edgeOf = ({ text, offset }: Bound): FrameEdge => {
    if (text.startsWith("UNBOUNDED")) return "partition";
    if (unit === "ROWS") return offset === undefined ? 0 : Number(constantValue(offset, settings));
    return offset === undefined ? "peers" : "limit";
  };
  const edges = bounds.map(edgeOf);
  if (unit === "RANGE" && order.length === 0 && edges.some((edge) => edge !== "partition")) {
    throw invalid("RANGE_FRAME_WITHOUT_ORDER", `The frame ${text} needs an ORDER BY in its window.`);
  }
  if (edges.includes("limit") && order.length > 1) {
    throw invalid("RANGE_FRAME_MULTI_ORDER", `The frame ${text} needs one sort key, not ${order.length}. Use ROWS.`);
  }
  const limits = unit === "RANGE" ? offsets.map((offset) => limitOf(order[0], offset, settings)) : [];
  return { start: edges[0], end: edges[1], limits, text };
}

/** An offset is cast to the type of a RANGE's `key`, unless that is a date or a timestamp. */
function resolveBound(
  bound: ParsedBound,
  key: DataType | undefined,
  resolve: (node: ParsedExpression) => Resolved,
  settings: Settings,
): Bound {
  if (typeof bound === "string") return { text: bound };
  const { expression, text } = resolve(bound.offset);
  if (!isConstant(expression)) {
    throw invalid("SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE", `A frame's offset must be a constant, not ${text()}.`);
  }
  const offset = bound.precedes ? resolveCall("negative", [expression], settings) : expression;
  const keepsType =
    key === undefined ||
    key.kind === "date" ||
    key.kind === "timestamp" ||
    sameType(offset.type, key) ||
    !canCast(offset.type, key, sessionMode(settings));
  if (keepsType) return { offset, text: `${text()} ${bound.precedes ? "PRECEDING" : "FOLLOWING"}` };
  return { offset: coerceTo(offset, key, settings), text: `${bound.precedes ? `(- ${text()})` : text()} FOLLOWING` };
}

function checkOffsets(offsets: readonly Expression[], unit: string, frame: string, settings: Settings): void {
  for (const { type } of offsets) {
    if (unit === "ROWS" ? type.kind === "int" : isNumeric(type) || isInterval(type)) continue;
    const wanted = unit === "ROWS" ? "an INT" : "a number or an interval";
    throw invalid(
      "SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE",
      `An offset in ${frame} is ${typeSql(type)}. Give ${wanted}.`,
    );
  }
  if (offsets.length < 2) return;
  if (!sameType(offsets[0].type, offsets[1].type)) {
    throw invalid("SPECIFIED_WINDOW_FRAME_DIFF_TYPES", `The offsets in ${frame} differ in type. Cast one.`);
  }
  const [first, last] = offsets.map((offset) => constantValue(offset, settings));
  if (offsets[0].type.kind !== "interval" && compareDatums(first, last) > 0) {
    throw invalid("SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON", `The frame ${frame} ends before it starts.`);
  }
}

function movesBy(key: DataType, offset: DataType): boolean {
  if (isTimestamp(key)) return isInterval(offset);
  if (key.kind !== "date") return sameType(key, offset);
  const isDays = offset.kind === "day_time_interval" && offset.end === "day";
  return isDays || offset.kind === "int" || offset.kind === "year_month_interval";
}

/** The value of the key that lies `offset` further on in its order. */
function limitOf({ expression, descending }: SortKey, offset: Expression, settings: Settings): Expression {
  const { type } = expression;
  if (!movesBy(type, offset.type)) {
    const detail = `A RANGE over ${typeSql(type)} cannot have an offset of type ${typeSql(offset.type)}. Cast one of them.`;
    throw invalid("RANGE_FRAME_INVALID_TYPE", detail);
  }
  // A limit that wrapped around would spoil the frames of other rows. This DECIMAL has the datums of an integer.
  const start = isIntegral(type) && !settings.ansi ? coerceTo(expression, decimalType(20, 0), settings) : expression;
  const limit = resolveCall(descending ? "-" : "+", [start, offset], settings);
  // At 38 digits the sum has a smaller scale than the key.
  const isRescaled = type.kind === "decimal" && limit.type.kind === "decimal" && limit.type.scale !== type.scale;
  return isRescaled ? coerceTo(limit, type, settings) : limit;
}
