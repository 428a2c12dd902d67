import { INT32_MAGNITUDE, present, type Value } from "../../compile/value.js";
import { FiresteelError } from "../../core/errors.js";
import { isLiteral, isPassThrough } from "../../plan/build-expression.js";
import type { ProbeStep, Step } from "../job.js";
import { skipUnless } from "./emit-filter.js";
import { emitGenerate } from "./emit-generate.js";
import { emitHashLookUp } from "./hash-index.js";
import { emitIntegerLookUp } from "./integer-index.js";
import type { JoinTable } from "./join-table.js";
import type { Loop } from "./loop.js";

/** Writes the steps for one row, then calls `consume` to write what happens to each row that comes out. */
export function emitSteps(loop: Loop, steps: readonly Step[], tables: readonly JoinTable[], consume: () => void): void {
  for (const [position, step] of steps.entries()) {
    const emitRest = (): void => {
      loop.meter?.emitCount(loop, step);
      emitSteps(loop, steps.slice(position + 1), step.kind === "Probe" ? tables.slice(1) : tables, consume);
    };
    loop.repeatsRows ||= step.kind === "Probe" || step.kind === "Generate";
    loop.dropsRows ||= step.kind !== "Project";
    if (step.kind === "Probe") {
      emitProbe(loop, step, tables[0], emitRest);
      return;
    }
    if (step.kind === "Generate") {
      emitGenerate(loop, step, emitRest);
      return;
    }
    if (step.kind === "Filter") {
      skipUnless(loop, step.condition);
      loop.meter?.emitCount(loop, step);
    } else for (const item of step.items) if (!isPassThrough(item)) loop.defineAs(item.attribute, item.expression);
  }
  consume();
}

function emitProbe(loop: Loop, step: ProbeStep, table: JoinTable, consume: () => void): void {
  const { candidate, integers } = emitFirstCandidate(loop, step, table);
  if (!isLiteral(step.guard, true)) {
    const { isNull, datum } = loop.evaluate(step.guard);
    loop.line(`if (${isNull} || !${datum}) ${candidate} = -1;`);
  }
  const following = table.next === undefined ? "-1" : `${loop.bind(table.next, "next")}[${candidate}]`;
  const defineRow = (row: string): void =>
    loop.defineColumns(step.columns, { row, batch: table.batch }, table.batch.columns);
  const accept = (row: string): void => {
    defineRow(row);
    // The table's keys equal those in hand, and to read them might miss the processor's cache.
    for (const [i, { datum }] of step.mode === "inner" ? integers.entries() : []) {
      const column = step.columns[table.keyColumns[i]];
      if (column !== undefined)
        loop.define(column, () => present(loop.constant("key", `${datum} | 0`), INT32_MAGNITUDE));
    }
    skipUnless(loop, step.residual);
    // Writing only once keeps threads from fighting over the cache line.
    const mark = table.matched && `${loop.bind(table.matched, "matched")}[${row}]`;
    if (mark !== undefined) loop.line(`if (${mark} === 0) ${mark} = 1;`);
  };
  const eachCandidate = `for (; ${candidate} >= 0; ${candidate} = ${following})`;

  if (step.mode === "inner") {
    const match = (): void => {
      accept(candidate);
      consume();
    };
    loop.block(table.next === undefined ? `if (${candidate} >= 0)` : eachCandidate, match);
  } else if (step.mode === "mark") {
    loop.block(eachCandidate, () => {
      const matched = loop.bind(table.matched, "matched");
      if (table.next !== undefined) {
        // Marked rows leave the chain. Threads may undo each other's writes, but no link ever passes an unmarked row.
        const after = loop.constant("after", following);
        loop.line(
          `if (${after} >= 0 && ${matched}[${after}] === 1) ${following} = ${loop.bind(table.next)}[${after}];`,
        );
      }
      loop.block(`if (${matched}[${candidate}] === 0)`, () => accept(candidate));
    });
  } else if (step.mode === "outer") {
    const hasMatch = loop.variable("hasMatch", "false");
    loop.block(`while (${candidate} >= 0 || !${hasMatch})`, () => {
      const row = loop.variable("row", loop.bind(table.rows, "nullRow"));
      loop.block(`if (${candidate} >= 0)`, () => {
        loop.line(`${row} = ${candidate};`);
        loop.line(`${candidate} = ${following};`);
        accept(row);
      });
      loop.line(`${hasMatch} = true;`);
      consume();
    });
  } else if (step.mode === "first" || step.mode === "single") {
    const nullRow = loop.bind(table.rows, "nullRow");
    const row = loop.variable("row", nullRow);
    loop.block(eachCandidate, () => {
      accept(candidate);
      if (step.mode === "single") loop.line(`if (${row} !== ${nullRow}) throw ${loop.bind(tooManyRows)}();`);
      loop.line(`${row} = ${candidate};`);
      if (step.mode === "first") loop.line("break;");
    });
    defineRow(row);
    consume();
  } else {
    loop.block(eachCandidate, () => {
      accept(candidate);
      loop.line("break;");
    });
    loop.line(`if (${candidate} ${step.mode === "semi" ? "<" : ">="} 0) continue;`);
    consume();
  }
}

function tooManyRows(): FiresteelError {
  return new FiresteelError(
    "SCALAR_SUBQUERY_TOO_MANY_ROWS",
    "A subquery that stands for one value gave several rows. Aggregate them, or add LIMIT 1.",
  );
}

/** Gives a variable with the first row of the table that has this row's keys, or -1, and the keys if they are integers. */
function emitFirstCandidate(
  loop: Loop,
  { keys }: ProbeStep,
  { index, rows }: JoinTable,
): { candidate: string; integers: readonly Value[] } {
  const candidate = loop.variable("candidate", "-1");
  // With nothing to match, a key that would fail is not computed.
  if (rows === 0) return { candidate, integers: [] };
  if (index.kind === "hash") {
    emitHashLookUp(loop, index, keys, candidate);
    return { candidate, integers: [] };
  }
  const integers = keys.map(({ expression }) => loop.evaluate(expression));
  loop.unlessNull(integers, () => emitIntegerLookUp(loop, index, integers, candidate));
  return { candidate, integers };
}
