import { describe, expect, test } from "vitest";
import { z } from "zod";
import { caseClass } from "../../src/encoders/case-class.js";
import { capturedOf, placeOf, textOf } from "../../src/lambda/captured.js";

const freeValues = (fn) => Object.fromEntries([...capturedOf(fn)!.free].map(([name, free]) => [name, free.read()]));

describe("a function in this suite", () => {
  test("carries its tree, its place and its text", () => {
    const captured = capturedOf((n: number) => n + 1)!;
    expect(captured.tree).toMatchObject({
      arrow: true,
      parameters: [{ target: { kind: "Variable", name: "n" } }],
      body: [{ kind: "Return", value: { kind: "Binary", operator: "+", right: { kind: "Literal", value: 1 } } }],
    });
    expect(placeOf(captured)).toBe("test/codegen/captured.test.ts:10:33");
    expect(placeOf(captured, captured.tree.body[0])).toBe("test/codegen/captured.test.ts:10:48");
    expect(textOf(captured, captured.tree.body[0])).toBe("n + 1");
  });

  test("reads its free variables when asked, globals included", () => {
    let limit = 1;
    const clamp = (n: number) => Math.min(n, limit);
    limit = 2;
    expect(freeValues(clamp)).toEqual({ Math, limit: 2 });
  });

  test("has the variables of the call that made it", () => {
    const olderThan = (years: number) => (age: number) => age > years;
    expect([olderThan(40), olderThan(50)].map(freeValues)).toEqual([{ years: 40 }, { years: 50 }]);
    expect(capturedOf(olderThan)?.free.size).toBe(0);
  });

  test("records a case class with the column types that it declares", () => {
    class Order extends caseClass({ units: z.int32() }) {}
    expect(capturedOf((order: Order | null) => order?.copy({ units: 1 }))?.result().shape).toMatchObject({
      missing: "undefined",
      prototype: Order.prototype,
      members: [{ name: "units", shape: { type: { kind: "int" } } }],
    });
  });

  test("does not lend its tree to a wrapper", () => {
    const double = (n: number) => n * 2;
    const mimic = Object.defineProperties(double.bind(null), Object.getOwnPropertyDescriptors(double));
    const wrappers = [mimic, new Proxy(double, {}), Object.setPrototypeOf(double.bind(null), double)];
    expect(wrappers.map(capturedOf)).toEqual([undefined, undefined, undefined]);
  });
});
