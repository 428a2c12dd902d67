import { comparison } from "../../compile/emit-comparison.js";
import { present } from "../../compile/value.js";
import { coerceTo, strictCommonType } from "../coercion.js";
import { buildCall, defineFunction, type SqlFunction, typeOfFirst } from "../define.js";
import { checkOrderable, differentTypes } from "../mismatch.js";
import { ANY, repeated } from "../parameters.js";

function extreme(name: "greatest" | "least", better: ">" | "<", result: string): SqlFunction[] {
  const summary = `The ${name} of the arguments that are not NULL.`;
  const computed = defineFunction({
    name,
    internal: true,
    summary,
    parameters: { values: repeated(ANY) },
    returns: typeOfFirst,
    failure: "none",
    takesNulls: true,
    nullable: ({ args }) => args.every((arg) => arg.nullable),
    emit: (code, values, { type, nullable }) => {
      const best = code.result(type);
      for (const value of values) {
        const { isNull, datum } = best.value(false);
        code.unlessNull([value], () => {
          const held = present(code.hold(value), value.magnitude);
          code.block(`if (${isNull} || ${comparison(code, better, type, held, present(datum))})`, () => best.set(held));
        });
      }
      return best.value(!nullable);
    },
  });
  const fn = defineFunction({
    name,
    summary,
    parameters: { first: ANY, others: repeated(ANY) },
    rewrite: (args, { settings }) => {
      const types = args.map(({ type }) => type);
      const type = strictCommonType(types, settings);
      if (type === undefined) throw differentTypes(name, types);
      checkOrderable(name, type);
      return buildCall(
        computed,
        args.map((arg) => coerceTo(arg, type, settings)),
        settings,
      );
    },
    examples: [[`${name}(3, NULL, 8, 5)`, result]],
  });
  return [fn, computed];
}

export const extremeFunctions: readonly SqlFunction[] = [
  ...extreme("greatest", ">", "8"),
  ...extreme("least", "<", "3"),
];
