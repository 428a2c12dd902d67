import { analyze } from "../../analyzer/analyze.js";
import type { Parameters } from "../../catalog/session-catalog.js";
import { readDatum } from "../../columnar/read.js";
import { FiresteelError, notImplemented } from "../../core/errors.js";
import { Linker } from "../../lambda/linker.js";
import type { LocalRelation } from "../../plan/logical-plan.js";
import type { ConstantOf } from "../../text/token-reader.js";
import type { SessionState } from "../session-state.js";

const NOT_CONSTANT = /^(INVALID_INLINE_TABLE|UNRESOLVED_COLUMN|UNSUPPORTED_SUBQUERY)/;

/** Computes the arguments of IDENTIFIER, from literals, parameters and the session's variables as they are now. */
export function identifierValues(state: SessionState, parameters: Parameters): ConstantOf {
  const refuse = (): never => {
    throw notImplemented("a query inside IDENTIFIER");
  };
  return (argument) => {
    const { settings } = state;
    const linker = new Linker([], settings, refuse);
    const context = {
      settings,
      linker,
      functions: state.catalog.functions,
      tableOf: refuse,
      pivotValuesOf: refuse,
      cacheOf: () => undefined,
    };
    try {
      const { output, batches } = analyze(state.bind({ kind: "Values", rows: [[argument]] }, parameters), context)
        .plan as LocalRelation;
      return { kind: "Literal", type: output[0].type, value: readDatum(batches[0].columns[0], 0) };
    } catch (error) {
      if (error instanceof FiresteelError && NOT_CONSTANT.test(error.code)) return undefined;
      throw error;
    }
  };
}
