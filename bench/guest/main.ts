/** How firesteel behaves inside a server. Name parts to run only those: `npm run bench:guest -- aborts leaks`. */
import { describeMachine } from "../support/measure.js";
import { aborts } from "./aborts.js";
import { crowd } from "./crowd.js";
import { fairness } from "./fairness.js";
import { leaks } from "./leaks.js";
import { speedup } from "./speedup.js";

const PARTS = new Map(Object.entries({ leaks, speedup, fairness, aborts, crowd }));

const names = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
console.log(`${describeMachine()}\n`);
for (const name of names) {
  const part = PARTS.get(name);
  if (part === undefined) throw new Error(`There is no part ${name}. Name some of: ${[...PARTS.keys()].join(", ")}.`);
  await part();
}
