import type { Batch } from "../../columnar/vector.js";
import { withPlace } from "../../core/call-site.js";
import { invalidArgument } from "../../core/errors.js";
import { batchDecoderFor } from "../../encoders/decode.js";
import { encodeRows } from "../../encoders/encode.js";
import { schemaOfShape } from "../../encoders/shape-types.js";
import { lambdaFailure } from "../../functions/javascript/failure.js";
import type { Linker } from "../../lambda/linker.js";
import { recordedShape } from "../../lambda/lower.js";
import { newAttribute } from "../../plan/build-expression.js";
import type { TypedMapPartitions } from "../../plan/typed-plan.js";
import type { Analyzed } from "../context.js";

/** A function is given at most this many rows, and its results are passed on in runs of as many. */
const PARTITION_ROWS = 8192;

type Mapper = (rows: unknown[]) => unknown;

async function* resultsOf(mapper: Mapper, rows: unknown[], place: string): AsyncGenerator<unknown[]> {
  try {
    const given: unknown = await mapper(rows);
    if (typeof given !== "object" || given === null || !(Symbol.iterator in given || Symbol.asyncIterator in given)) {
      throw invalidArgument("The function of mapPartitions must give an array, an iterable or an async iterable.");
    }
    if (Array.isArray(given)) return yield await Promise.all(given);
    let run: unknown[] = [];
    for await (const row of given as AsyncIterable<unknown>) {
      if (run.push(row) < PARTITION_ROWS) continue;
      yield run;
      run = [];
    }
    yield run;
  } catch (thrown) {
    throw lambdaFailure(place, thrown);
  }
}

export function resolveMapPartitions(
  { mapper, shape: declared }: TypedMapPartitions,
  child: Analyzed,
  linker: Linker,
): Analyzed {
  const shape = declared ?? recordedShape(mapper.fn, "elements");
  const place = linker.placeOf(mapper);
  const decode = batchDecoderFor(child.shape, child.plan.output);
  const encode = (rows: readonly unknown[]): Batch[] => {
    try {
      return encodeRows(rows, shape, linker.settings.morselRows);
    } catch (error) {
      throw withPlace(error, place);
    }
  };
  async function* run(batch: Batch): AsyncGenerator<Batch> {
    const rows = decode(batch);
    for (let start = 0; start < rows.length; start += PARTITION_ROWS) {
      for await (const results of resultsOf(mapper.fn as Mapper, rows.slice(start, start + PARTITION_ROWS), place))
        yield* encode(results);
    }
  }
  const output = schemaOfShape(shape).map(newAttribute);
  return { plan: { kind: "MapBatches", output, child: child.plan, label: `mapPartitions ${place}`, run }, shape };
}
