import { PLACE_OF } from "../support/project.js";

/** An app that prints where each of its functions was captured. */
export const APP = {
  "package.json": { type: "module" },
  "src/units.ts": `export function toKilometres(miles: number) { return miles * 1.609; }
export function fail(n: number): never { throw new Error(String(n)); }
`,
  "src/main.ts": `// @ts-nocheck
import * as units from "./units.js";
class Flight { distance = 1; get km(): number { return units.toKilometres(this.distance); } }
const rules = { isFar(f: Flight) { return f.km > 1; } };
const isNear = (f: Flight) => !rules.isFar(f);
const functions = [units.toKilometres, Object.getOwnPropertyDescriptor(Flight.prototype, "km").get, rules.isFar, isNear];
for (const fn of functions) console.log(${PLACE_OF}(fn));
if (process.argv[2] === "fail") units.fail(1);
`,
};

export const PLACES = "src/units.ts:1:1\nsrc/main.ts:3:30\nsrc/main.ts:4:17\nsrc/main.ts:5:16\n";
export const FAILURE = "units.ts:2:";
