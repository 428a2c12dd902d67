/** The rules by which a listing takes or leaves a file, wherever it is stored. */
import { STRING, TIMESTAMP } from "../core/data-types.js";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import type { Confinement, Settings } from "../core/settings.js";
import { casterOf } from "../functions/cast/caster.js";
import type { Options, RemoteFile } from "../plan/scan.js";
import { nameMatcher } from "./glob.js";

export interface ListedFile {
  readonly path: string;
  readonly size: number;
  /** The names of the partition folders that it is in, such as `year=2001`, outermost first. */
  readonly partition?: readonly string[];
  readonly remote?: RemoteFile;
}

export interface Listing {
  readonly recursive: boolean;
  readonly confinement?: Confinement;
  /** `modifiedAt` is in milliseconds since 1970. */
  readonly wants: (name: string, modifiedAt: number) => boolean;
}

export function listingOf(options: Options, settings: Settings): Listing {
  const matches = nameMatcher(options.pathglobfilter ?? "*");
  const timeOf = (name: string, fallback: number): number => {
    const text = options[name.toLowerCase()];
    if (text === undefined) return fallback;
    const micros = casterOf(STRING, TIMESTAMP, "try", options.timezone ?? settings.timeZone)(text);
    if (micros !== null) return Number(micros) / 1000;
    throw invalidArgument(`The option ${name} cannot be "${text}". It takes a time such as 2024-03-14T13:00:00.`);
  };
  const [after, before] = [timeOf("modifiedAfter", -Infinity), timeOf("modifiedBefore", Infinity)];
  return {
    recursive: isSet(options, "recursiveFileLookup"),
    confinement: settings.confinement,
    wants: (name, modifiedAt) => matches(name) && !(modifiedAt <= after || modifiedAt >= before),
  };
}

/** The value of an option that is false unless it is set. */
export function isSet(options: Options, name: string): boolean {
  const text = options[name.toLowerCase()] ?? "false";
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  throw invalidArgument(`The option ${name} cannot be "${text}". It takes true or false.`);
}

/** Spark's rule for markers, checksums and unfinished copies. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || (!name.includes("=") && (name.startsWith("_") || name.endsWith("._COPYING_")));
}

/** `names` leads from the root of the listing to the file. */
export function partitionOf(file: string, names: readonly string[], listing: Listing): Pick<ListedFile, "partition"> {
  const partition = listing.recursive ? [] : names.slice(0, -1);
  if (partition.every((name) => name.includes("="))) return partition.length === 0 ? {} : { partition };
  const wayOut = `Set option("recursiveFileLookup", true) to read subfolders, or select files with a glob.`;
  throw new FiresteelError("FIRESTEEL_NESTED_FILES", `${file} is in a subfolder, and would be left out. ${wayOut}`);
}
