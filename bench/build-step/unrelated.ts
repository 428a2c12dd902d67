/** Ordinary code with no Dataset in it. Runs the workload named by its argument, and prints the CPU milliseconds. */
import { argv, cpuUsage } from "node:process";

const numbers = Array.from({ length: 100_000 }, (_, i) => (i * 7919) % 10_007);

function fibonacci(n: number): number {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

class Vector {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  get length(): number {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }

  plus(other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y);
  }
}

function twice(step: (n: number) => number, start: number): number {
  return step(step(start));
}

function adder(amount: number): (n: number) => number {
  return (n) => n + amount;
}

/** Another file could give this one's closures to a Dataset, so each carries its tree. */
export function multiplier(factor: number): (n: number) => number {
  return (n) => n * factor;
}

function repeat(times: number, body: (i: number) => number): number {
  let total = 0;
  for (let i = 0; i < times; i++) total += body(i);
  return total;
}

const WORKLOADS: Record<string, () => number> = {
  calls: () => fibonacci(38),
  methods: () => repeat(60_000_000, (i) => new Vector(i, 1).plus(new Vector(1, i)).length),
  callbacks: () =>
    repeat(150, (i) =>
      numbers
        .filter((n) => n > i)
        .map((n) => n * i)
        .reduce((a, b) => a + b, 0),
    ),
  closures: () => repeat(100_000_000, (i) => twice((n) => n + i, 1)),
  factories: () => repeat(100_000_000, (i) => adder(i)(1)),
  "exported factories": () => repeat(20_000_000, (i) => multiplier(i)(1)),
};

const before = cpuUsage();
const result = WORKLOADS[argv[2]]();
const { user, system } = cpuUsage(before);
console.log(JSON.stringify({ result, milliseconds: (user + system) / 1000 }));
