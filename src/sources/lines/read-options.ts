import { childTypes, containsKind, type DataType, type Field, isNested } from "../../core/data-types.js";
import { corruptNameOf } from "../../text/corrupt-column.js";
import { OptionReader } from "../../text/options.js";
import { valueParser } from "../../text/value-parsers.js";
import { type ValueStyle, valueStyleOf } from "../../text/value-style.js";
import type { FileSet, Scan } from "../format.js";

/** The options that CSV and JSON share, checked. */
export interface ReadOptions {
  readonly options: OptionReader;
  readonly style: ValueStyle;
  readonly mode: Mode | undefined;
  readonly corruptName: string;
  readonly samplingRatio: number;
}

export type Mode = "PERMISSIVE" | "DROPMALFORMED" | "FAILFAST";

export const LINE_BREAKS = ["\n", "\r\n", "\r"];

export function readOptionsOf(files: FileSet | Scan): ReadOptions {
  const options = new OptionReader(files.options);
  options.limitTo("lineSep", ...LINE_BREAKS);
  options.limitTo("singleVariantColumn");
  const style = valueStyleOf(options, files.settings.timeZone, "parse");
  return {
    options,
    style: { ...style, takesWholeFractions: "schemaOrigin" in files && files.schemaOrigin === "rowType" },
    mode: options.choice("mode", ["PERMISSIVE", "DROPMALFORMED", "FAILFAST"]),
    corruptName: corruptNameOf(options),
    samplingRatio: options.number("samplingRatio", "a number above 0", (ratio) => ratio > 0) ?? 1,
  };
}

export function holdsDatetimes(schema: readonly Field[]): boolean {
  const kinds = ["date", "timestamp", "timestamp_ntz"] as const;
  return schema.some(({ type }) => kinds.some((kind) => containsKind(type, kind)));
}

/** Refuses a type that cannot be read from text, before any is read. */
export function checkReadable(schema: readonly Field[], { style }: ReadOptions): void {
  const check = (type: DataType): void => {
    if (isNested(type)) childTypes(type).forEach(check);
    else valueParser(type, style);
  };
  for (const { type } of schema) check(type);
}
