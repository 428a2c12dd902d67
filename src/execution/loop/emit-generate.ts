import { INT32_MAGNITUDE } from "../../compile/value.js";
import type { GenerateStep } from "../job.js";
import type { Loop } from "./loop.js";

/** Writes an inner loop over the row's elements, with what `consume` writes as its body. */
export function emitGenerate(loop: Loop, { array, element, position, outer }: GenerateStep, consume: () => void): void {
  const { isNull, datum } = loop.evaluate(array);
  const items = loop.constant("items", isNull === "false" ? datum : `${isNull} ? [] : ${datum}`);
  const at = loop.name("at");
  const isPadding = outer ? loop.constant("isEmpty", `${items}.length === 0`) : "false";
  const count = outer ? `(${items}.length || 1)` : `${items}.length`;
  loop.block(`for (let ${at} = 0; ${at} < ${count}; ${at}++)`, () => {
    const item = outer ? `${isPadding} ? null : ${items}[${at}]` : `${items}[${at}]`;
    loop.define(element, () => loop.fromDatum(element.type, item, element.nullable));
    if (position !== undefined)
      loop.define(position, () => ({ isNull: isPadding, datum: at, magnitude: INT32_MAGNITUDE }));
    consume();
  });
}
