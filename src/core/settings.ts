import { availableParallelism } from "node:os";
import { machineMemory, parseByteSize } from "./byte-size.js";
import { FiresteelError } from "./errors.js";
import { didYouMean } from "./near-matches.js";
import { findTimeZone, machineTimeZone } from "./time-zone.js";

interface Setting<T> {
  readonly key: string;
  readonly description: string;
  readonly expects: string;
  readonly fallback: () => string;
  /** Gives `undefined` for text that is not a valid value. */
  readonly parse: (text: string) => T | undefined;
}

function flag(key: string, fallback: () => boolean, description: string): Setting<boolean> {
  const parse = (text: string): boolean | undefined =>
    /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined;
  return { key, description, expects: "true or false", fallback: () => String(fallback()), parse };
}

function count(key: string, fallback: number, description: string): Setting<number> {
  const parse = (text: string): number | undefined => (/^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined);
  return { key, description, expects: "a positive integer", fallback: () => String(fallback), parse };
}

function parseMaster(text: string): number | undefined {
  const match = /^local(?:\[(\*|[1-9]\d{0,2})\])?$/.exec(text);
  if (match === null) return undefined;
  return match[1] === "*" ? availableParallelism() : Number(match[1] ?? 1);
}

function text(key: string, fallback: string, description: string): Setting<string> {
  return { key, description, expects: "text", fallback: () => fallback, parse: (value) => value || undefined };
}

function choice<T extends string>(key: string, choices: readonly T[], description: string): Setting<T> {
  const parse = (value: string): T | undefined => choices.find((each) => each === value.toUpperCase());
  return { key, description, expects: choices.join(" or "), fallback: () => choices[0], parse };
}

function parseTimeZone(id: string): string | undefined {
  return id === machineTimeZone() ? id : findTimeZone(id) && id;
}

function parseMemoryLimit(text: string): number | undefined {
  const percent = /^([1-9]\d?|100)%$/.exec(text)?.[1];
  return percent === undefined
    ? parseByteSize(text) || undefined
    : Math.floor((machineMemory() * Number(percent)) / 100);
}

/** Every setting, by the name that the engine reads it under. */
export const SETTINGS = {
  appName: {
    key: "spark.app.name",
    description: "The name of the application.",
    expects: "text",
    fallback: (): string => "firesteel",
    parse: (text: string): string => text,
  },
  threads: {
    key: "spark.master",
    description: "`local[N]` runs queries on N threads; `local[*]` on one for each core.",
    expects: "local, local[N] or local[*]",
    fallback: (): string => "local[*]",
    parse: parseMaster,
  },
  ansi: flag("spark.sql.ansi.enabled", () => true, "Overflow, division by zero and bad casts are errors, not NULL."),
  timeZone: {
    key: "spark.sql.session.timeZone",
    description: "The zone in which timestamps are parsed and printed. The default is the machine's.",
    expects: "a zone such as Europe/Paris or +01:00",
    fallback: machineTimeZone,
    parse: parseTimeZone,
  },
  repeatedMapKeys: choice(
    "spark.sql.mapKeyDedupPolicy",
    ["EXCEPTION", "LAST_WIN"],
    "A key that comes twice in a new map is an error, or with `LAST_WIN` keeps its last value.",
  ),
  warehouse: text(
    "spark.sql.warehouse.dir",
    "spark-warehouse",
    "The folder of databases, tables and views. It is given when the session is built.",
  ),
  defaultFormat: text("spark.sql.sources.default", "parquet", "The format of a read, write or table that names none."),
  partitionOverwriteMode: choice(
    "spark.sql.sources.partitionOverwriteMode",
    ["STATIC", "DYNAMIC"],
    "With `DYNAMIC`, an overwrite replaces only the partitions that it has rows for.",
  ),
  maxRecordsPerFile: {
    key: "spark.sql.files.maxRecordsPerFile",
    description: "The most rows in a written file. With 0 there is no limit.",
    expects: "an integer",
    fallback: (): string => "0",
    parse: (text: string): number | undefined => (/^-?\d+$/.test(text) ? Number(text) : undefined),
  },
  infersPartitionTypes: flag(
    "spark.sql.sources.partitionColumnTypeInference.enabled",
    () => true,
    "Off, the columns that folders' names give are strings.",
  ),
  storeAssignmentPolicy: choice(
    "spark.sql.storeAssignmentPolicy",
    ["ANSI", "LEGACY"],
    "With `LEGACY`, an insert may use any cast, and a value that does not fit is no error.",
  ),
  pivotMaxValues: count("spark.sql.pivotMaxValues", 10_000, "The most values that `pivot` finds by itself."),
  shufflePartitions: count(
    "spark.sql.shuffle.partitions",
    200,
    "Changes nothing: work is cut by the size of the data.",
  ),
  hasUi: flag("spark.ui.enabled", () => false, "Serves the web UI. `--ui` and the shells turn it on."),
  uiPort: {
    key: "spark.ui.port",
    description: "The first port that the web UI tries. With 0 it takes any free one.",
    expects: "a port from 0 to 65535",
    fallback: (): string => "4040",
    parse: (text: string): number | undefined =>
      /^\d+$/.test(text) && Number(text) < 65_536 ? Number(text) : undefined,
  },
  uiHost: text("firesteel.ui.host", "127.0.0.1", "The address of the web UI. Any but a loopback one needs a token."),
  uiToken: {
    key: "firesteel.ui.token",
    description: "What visitors of the web UI must give. If one is needed and none is set, a random one is printed.",
    expects: "text",
    fallback: (): string => "",
    parse: (text: string): string => text,
  },
  retainedQueries: count("spark.sql.ui.retainedExecutions", 200, "How many finished queries the web UI keeps."),
  showsProgress: flag(
    "spark.ui.showConsoleProgress",
    () => process.env.FIRESTEEL_PROGRESS === "true",
    "Long actions show a progress bar on stderr, if it is a terminal. The `firesteel` commands turn it on.",
  ),
  broadcastThreshold: {
    key: "spark.sql.autoBroadcastJoinThreshold",
    description:
      "The largest side of a join that becomes one table for all threads. With -1, joins on keys are partitioned.",
    expects: "a size such as 10m, or -1",
    fallback: (): string => "1g",
    parse: (text: string): number | undefined => (/^-1b?$/i.test(text) ? -1 : parseByteSize(text)),
  },
  localFolder: {
    key: "spark.local.dir",
    description: "The folder for spill files. If empty, it is the system's for temporary files.",
    expects: "a path",
    fallback: (): string => "",
    parse: (text: string): string => text.split(",")[0].trim(),
  },
  memoryLimit: {
    key: "firesteel.memory.limit",
    description: "What queries and caches may hold before they spill: a size, or a share of the machine or container.",
    expects: "a size such as 512m or 4g, or a share such as 50%",
    fallback: (): string => "60%",
    parse: parseMemoryLimit,
  },
  strictLambdas: flag(
    "firesteel.lambdas.strict",
    () => process.env.FIRESTEEL_STRICT === "true",
    "A lambda that is not translated is an error. `firesteel run --strict` turns it on.",
  ),
  retrySeconds: count(
    "firesteel.connect.retrySeconds",
    15,
    "How long a remote session keeps trying to reach a server that has stopped answering.",
  ),
  translateLambdas: flag("firesteel.lambdas.translate", () => true, "Off, every lambda runs as a plain function."),
  optimize: flag("firesteel.optimizer.enabled", () => true, "Off, plans run as they were written."),
  morselRows: count("firesteel.execution.morselRows", 131_072, "The rows that a thread takes from memory at a time."),
  parallelRows: count(
    "firesteel.execution.parallelRows",
    250_000,
    "Inputs with fewer rows than this stay on the calling thread. A row that is grouped, or whose text is worked on, counts as four.",
  ),
} as const satisfies Record<string, Setting<unknown>>;

/** The values of all settings at one moment, as plain data. */
export type Settings = {
  readonly [Name in keyof typeof SETTINGS]: NonNullable<ReturnType<(typeof SETTINGS)[Name]["parse"]>>;
} & {
  /** When the action started, in milliseconds since 1970: what `now()` means throughout it. */
  readonly startedAt: number;
  /** What USE chose. */
  readonly currentDatabase: string;
  /** The settings under `S3A_PREFIX`, without it. Some are secret. */
  readonly s3a: Readonly<Record<string, string>>;
  /** No key sets it: a server gives it to its clients' sessions. */
  readonly confinement?: Confinement;
};

/** The only folders that a session may reach, with their links followed. */
export interface Confinement {
  readonly folders: readonly string[];
  readonly warehouse: string;
}

export const S3A_PREFIX = "spark.hadoop.fs.s3a.";

const BY_KEY: ReadonlyMap<string, Setting<unknown>> = new Map(Object.values(SETTINGS).map((s) => [s.key, s]));

const FIXED = ["warehouse", "hasUi", "uiPort", "uiHost", "uiToken", "retainedQueries"] as const;

/** Whether only a session's builder may give the setting. */
export function isFixed(key: string): boolean {
  return FIXED.some((name) => SETTINGS[name].key === key);
}

/** The default of a declared setting, as text. */
export function defaultOf(key: string): string | undefined {
  return BY_KEY.get(key)?.fallback();
}

/** Refuses a bad value, and a misspelt key of ours. Other keys are the user's own, as in Spark. */
export function checkSetting(key: string, text: string): void {
  const setting = BY_KEY.get(key);
  if (setting === undefined && key.startsWith("firesteel.")) {
    throw new FiresteelError("SQL_CONF_NOT_FOUND", `There is no setting ${key}.${didYouMean(key, [...BY_KEY.keys()])}`);
  }
  const meant = setting ?? [...BY_KEY.values()].find((known) => known.key.toLowerCase() === key.toLowerCase());
  if (meant !== setting)
    throw new FiresteelError("SQL_CONF_NOT_FOUND", `There is no setting ${key}. Use ${meant?.key}.`);
  if (setting !== undefined && setting.parse(text) === undefined) {
    throw new FiresteelError("INVALID_CONF_VALUE", `${key} cannot be "${text}". It takes ${setting.expects}.`);
  }
}

/** Fills in the defaults around values that have passed `checkSetting`. */
export function resolveSettings(values: ReadonlyMap<string, string> = new Map()): Settings {
  const entries = Object.entries(SETTINGS).map(([name, s]) => [name, s.parse(values.get(s.key) ?? s.fallback())]);
  const s3a = Object.fromEntries(
    [...values].flatMap(([key, value]) => (key.startsWith(S3A_PREFIX) ? [[key.slice(S3A_PREFIX.length), value]] : [])),
  );
  return { ...Object.fromEntries(entries), s3a, startedAt: Date.now(), currentDatabase: "default" } as Settings;
}
