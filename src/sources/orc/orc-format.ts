import { structType } from "../../core/data-types.js";
import type { FileFormat, Scan, Split } from "../format.js";
import { findByName } from "../stored/conform.js";
import { inferStoredSchema } from "../stored/infer-schema.js";
import { FileOpener, mapFiles } from "../stored/reading.js";
import { type OrcColumn, topColumns } from "./orc-schema.js";
import { createOrcWriter, planOrcWrite } from "./orc-writer.js";
import { mayMatch } from "./pruning.js";
import { namedColumns, readStripe, type StripeSplit } from "./read-stripe.js";
import { readTail, type Tail } from "./tail.js";

const opener = new FileOpener("ORC");

/** Hive leaves files of no bytes for empty buckets, so those have no rows. */
export const orcFormat: FileFormat<StripeSplit> = {
  takesSchemaFromRowType: false,

  inferSchema: (fileSet) =>
    inferStoredSchema("ORC", { ...fileSet, files: fileSet.files.filter(({ size }) => size > 0) }, ({ path }) =>
      opener.read(path, async (input) => structType(topColumns((await readTail(input, path)).file.root).fields)),
    ),

  async planScan(scan) {
    let total = 0;
    const filled = scan.files.filter(({ size }) => size > 0);
    const plans = await mapFiles(filled, ({ path }) =>
      opener.read(path, async (input) => {
        const tail = await readTail(input, path);
        total += tail.stripes.length;
        return splitsOf(tail, scan);
      }),
    );
    const splits = plans.flat();
    return { splits, rows: splits.reduce((sum, { rows }) => sum + rows, 0), rowGroups: { total, read: splits.length } };
  },

  read: (scan, split, monitor) => opener.stream(split.file, (input) => readStripe(input, scan, split, monitor)),

  planWrite(request) {
    const { codec } = planOrcWrite(request);
    return { extension: codec === undefined ? ".orc" : `.${codec === "deflate" ? "zlib" : codec}.orc` };
  },

  createWriter: createOrcWriter,
};

/** One for each stripe that the filters leave. */
async function splitsOf(
  { file, stripes, readStatistics }: Tail,
  { schema, filters }: Scan,
): Promise<Split<StripeSplit>[]> {
  const statistics = filters.length > 0 ? await readStatistics() : [];
  const { fields, columns } = namedColumns(file, schema);
  function find(name: string): OrcColumn | undefined {
    const field = findByName(fields, name, name, file.path);
    return field && columns[fields.indexOf(field)];
  }
  return stripes
    .filter(
      ({ rows }, i) =>
        rows > 0 && filters.every((filter) => mayMatch(filter, { file, rows, columns: statistics[i] ?? [], find })),
    )
    .map((stripe) => ({ rows: stripe.rows, path: file.path, detail: { file, stripe } }));
}
