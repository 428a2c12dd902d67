/** Avro's schema resolution: decoders from the type that a file was written with into a builder of the wanted one. */
import type { ListBuilder, StructBuilder } from "../../columnar/builders.js";
import type { BytesBuilder } from "../../columnar/bytes-builder.js";
import type { VectorBuilder } from "../../columnar/vector-builder.js";
import { FiresteelError } from "../../core/errors.js";
import { ByteReader } from "../../storage/byte-reader.js";
import { checkItems } from "../stored/reading.js";
import { type AvroOf, type AvroType, isMixedUnion, membersOf } from "./avro-schema.js";
import { type Decode, decodeText, isPromotable, leafDecoder, type Origin, readCount } from "./decode-leaves.js";
import { encodeDefault } from "./defaults.js";

export function decoderOf(
  written: AvroType,
  wanted: AvroType,
  builder: VectorBuilder,
  place: string,
  origin: Origin,
): Decode {
  if (written.kind === "union") {
    // As in Avro, a branch that cannot be read is an error only once a value takes it.
    return branchDecoder(
      written.branches.map((branch, i) => {
        const target = written === wanted ? branch : counterpart(branch, wanted);
        if (target !== undefined) return memberDecoder(branch, wanted, target, builder, place, origin);
        return () => {
          throw incompatible(written.branches[i], wanted, place, origin);
        };
      }),
    );
  }
  const target = counterpart(written, wanted);
  if (target === undefined) throw incompatible(written, wanted, place, origin);
  return memberDecoder(written, wanted, target, builder, place, origin);
}

function incompatible(written: AvroType, wanted: AvroType, place: string, { path }: Origin): FiresteelError {
  const detail = `\`${place}\` is an Avro ${written.kind} in ${path}, and cannot be read as the ${wanted.kind} of avroSchema.`;
  return new FiresteelError("AVRO_INCOMPATIBLE_READ_TYPE", `${detail} Change that option, or leave it out.`);
}

/** `wanted`, or the branch of it, that takes values of `written`. */
function counterpart(written: AvroType, wanted: AvroType): AvroType | undefined {
  const choices = wanted.kind === "union" ? wanted.branches : [wanted];
  const alike = choices.filter(({ kind }) => kind === written.kind);
  if (!("fullName" in written)) return alike[0] ?? choices.find((choice) => isPromotable(written, choice));
  const named = alike as (typeof written)[];
  return (
    named.find(({ fullName, aliases }) => [fullName, ...aliases].includes(written.fullName)) ??
    named.find(({ name }) => name === written.name) ??
    // As in Spark, another name will do, but not where it would be a guess.
    (named.length === 1 ? named[0] : undefined)
  );
}

function branchDecoder(branches: readonly Decode[]): Decode {
  return (input) => {
    const decode = branches[readCount(input)];
    if (decode === undefined) throw new Error("a value takes a branch that its union lacks");
    decode(input);
  };
}

function memberDecoder(
  written: AvroType,
  wanted: AvroType,
  target: AvroType,
  builder: VectorBuilder,
  place: string,
  origin: Origin,
): Decode {
  if (written.kind === "null") return () => builder.pushNull();
  if (isMixedUnion(wanted)) {
    const struct = builder as StructBuilder;
    const chosen = struct.children[membersOf(wanted).indexOf(target)];
    const decode = decoderOf(written, target, chosen, place, origin);
    return (input) => {
      for (const child of struct.children) if (child !== chosen) child.pushNull();
      decode(input);
      struct.endRow();
    };
  }
  if (written.kind === "record")
    return recordDecoder(written, target as typeof written, builder as StructBuilder, place, origin);
  if (written.kind === "array" || written.kind === "map")
    return listDecoder(written, target as typeof written, builder as ListBuilder, place, origin);
  const decode = leafDecoder(written, target, builder, origin);
  if (decode === undefined) throw incompatible(written, target, place, origin);
  return decode;
}

function recordDecoder(
  written: AvroOf<"record">,
  wanted: AvroOf<"record">,
  builder: StructBuilder,
  place: string,
  origin: Origin,
): Decode {
  const steps = written.fields.map(({ type }) => skipperOf(type));
  const positions = new Map(written.fields.map(({ name }, i) => [name, i]));
  for (const [i, { name, aliases, type, fallback }] of wanted.fields.entries()) {
    const inner = place === "" ? name : `${place}.${name}`;
    const writtenName = [name, ...aliases].find((each) => positions.has(each));
    if (writtenName !== undefined) {
      const position = positions.get(writtenName) as number;
      positions.delete(writtenName);
      steps[position] = decoderOf(written.fields[position].type, type, builder.children[i], inner, origin);
      continue;
    }
    const bytes = encodeDefault(type, fallback);
    if (bytes === undefined) {
      const detail = `${origin.path} has no field \`${inner}\`, and its schema gives no default of the field's type.`;
      throw new FiresteelError("AVRO_INCOMPATIBLE_READ_TYPE", `${detail} Add one to avroSchema.`);
    }
    const decode = decoderOf(type, type, builder.children[i], inner, { ...origin, hasLegacyDates: false });
    steps.push(() => decode(new ByteReader(bytes)));
  }
  return (input) => {
    for (let i = 0; i < steps.length; i++) steps[i](input);
    builder.endRow();
  };
}

function listDecoder(
  written: AvroOf<"array" | "map">,
  wanted: AvroOf<"array" | "map">,
  builder: ListBuilder,
  place: string,
  origin: Origin,
): Decode {
  const entries = written.kind === "map" ? (builder.items as StructBuilder) : undefined;
  const decode = decoderOf(written.items, wanted.items, entries?.children[1] ?? builder.items, place, origin);
  return (input) => {
    for (let count = readCount(input); count !== 0; count = readCount(input)) {
      // A negative count is followed by the size in bytes.
      if (count < 0) readCount(input);
      checkItems(builder.items.length + Math.abs(count));
      for (let left = Math.abs(count); left > 0; left--) {
        if (entries) decodeText(input, readCount(input), entries.children[0] as BytesBuilder);
        decode(input);
        entries?.endRow();
      }
    }
    builder.endRow();
  };
}

const FIXED_SIZES: Partial<Record<AvroType["kind"], number>> = { null: 0, boolean: 1, float: 4, double: 8 };

function skipperOf(type: AvroType): Decode {
  switch (type.kind) {
    case "int":
    case "long":
    case "enum":
      return (input) => {
        while (input.byte() > 127);
      };
    case "string":
    case "bytes":
      return (input) => input.skip(readCount(input));
    case "union":
      return branchDecoder(type.branches.map(skipperOf));
    case "record": {
      const steps = type.fields.map((field) => skipperOf(field.type));
      return (input) => {
        for (const step of steps) step(input);
      };
    }
    case "array":
    case "map": {
      const skip = skipperOf(type.items);
      return (input) => {
        for (let count = readCount(input); count !== 0; count = readCount(input)) {
          if (count < 0) input.skip(readCount(input));
          for (let left = count; left > 0; left--) {
            const { at } = input;
            if (type.kind === "map") input.skip(readCount(input));
            skip(input);
            // Items that take no bytes can be of any number.
            if (input.at === at) break;
          }
        }
      };
    }
    default: {
      const size = type.kind === "fixed" ? type.size : (FIXED_SIZES[type.kind] as number);
      return (input) => input.skip(size);
    }
  }
}
