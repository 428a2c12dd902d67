import type { Datum } from "../core/datum.js";
import { FiresteelError } from "../core/errors.js";
import type { Conformance } from "../encoders/bind.js";
import { type ComputedFunction, defineFunction, typeOfFirst } from "./define.js";
import { ANY } from "./parameters.js";

function conformer(steps: Conformance): (datum: Datum) => Datum {
  switch (steps.kind) {
    case "keep":
      return (datum) => datum;
    case "required": {
      const next = conformer(steps.value);
      return (datum) => {
        if (datum === null) throw new FiresteelError(steps.error.code, steps.error.detail);
        return next(datum);
      };
    }
    case "list": {
      const item = conformer(steps.item);
      return (datum) => datum && (datum as Datum[]).map(item);
    }
    case "struct": {
      const fields = steps.fields.map(({ index, steps }) => ({ index, next: conformer(steps) }));
      return (datum) => datum && fields.map(({ index, next }) => next((datum as Datum[])[index]));
    }
  }
}

export const conform: ComputedFunction = defineFunction({
  name: "conform",
  summary: "An array or map with its structs' fields in the row type's order, checked for NULLs that it forbids.",
  internal: true,
  parameters: { value: ANY },
  returns: typeOfFirst,
  failure: "strict",
  evaluate: ({ data }) => conformer(data as Conformance) as (datum: Datum) => NonNullable<Datum>,
});
