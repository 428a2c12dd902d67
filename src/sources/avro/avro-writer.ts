import { randomBytes } from "node:crypto";
import { encodeUtf8 } from "../../columnar/utf8.js";
import { structVector } from "../../columnar/vector.js";
import { structType } from "../../core/data-types.js";
import { ByteWriter } from "../../storage/byte-writer.js";
import { createOutput } from "../../storage/output-file.js";
import type { PartWriter, WriteRequest } from "../format.js";
import { checkStorable, chooseCodec } from "../stored/writing.js";
import { compressorOf, WRITTEN_CODECS } from "./avro-codecs.js";
import { avroOptionsOf } from "./avro-options.js";
import { MAGIC, SYNC_BYTES } from "./container.js";
import { pushSized } from "./defaults.js";
import { type Encode, encoderOf } from "./encode.js";
import { avroSchemaOf } from "./write-schema.js";

const BLOCK_BYTES = 2 ** 18;
const BLOCK_ROWS = 2 ** 16;

export function planAvroWrite({ schema: columns, options }: WriteRequest): {
  schema: string;
  codec: string;
  encode: Encode;
} {
  checkStorable("Avro", columns, (type) => type.kind === "map" && type.key.kind !== "string");
  const { given, parse } = avroOptionsOf(options);
  const schema =
    options.avroschema ?? avroSchemaOf(columns, options.recordname ?? "topLevelRecord", options.recordnamespace ?? "");
  const encode = encoderOf(structType(columns), given ?? parse(schema, "the rows"), "");
  return { schema, codec: chooseCodec("Avro", WRITTEN_CODECS, options.compression ?? "snappy"), encode };
}

export async function createAvroWriter(path: string, request: WriteRequest): Promise<PartWriter> {
  const { schema, codec, encode } = planAvroWrite(request);
  const compress = await compressorOf(codec);
  const sync = randomBytes(SYNC_BYTES);
  const [out, block] = [new ByteWriter(), new ByteWriter()];
  out.pushText(MAGIC);
  out.pushZigzag(2);
  for (const text of ["avro.schema", schema, "avro.codec", codec]) pushSized(out, encodeUtf8(text));
  out.pushZigzag(0);
  out.pushBytes(sync);
  const output = await createOutput(path);
  let rows = 0;

  async function flush(): Promise<void> {
    if (rows > 0) {
      out.pushZigzag(rows);
      pushSized(out, await compress(block.take()));
      out.pushBytes(sync);
      rows = 0;
    }
    await output.write(out.take());
  }

  return {
    async write({ length, columns }) {
      const records = structVector(length, columns);
      for (let row = 0; row < length; row++) {
        encode(records, row, block);
        if (++rows === BLOCK_ROWS || block.length >= BLOCK_BYTES) await flush();
      }
    },
    async close() {
      await flush();
      await output.close();
    },
    abort: () => output.abort(),
  };
}
