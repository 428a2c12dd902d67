// Rows typed by an interface, and an ordinary helper function that the optimizer sees into.
import type { SparkSession } from "firesteel";

interface Usage {
  account: string;
  plan: "free" | "team";
  gigabytes: number;
}

const INCLUDED = { free: 5, team: 100 } as const;
const CENTS_PER_GIGABYTE = 9;

function centsOwed({ plan, gigabytes }: Usage): number {
  const extra = Math.max(0, gigabytes - INCLUDED[plan]);
  return Math.ceil(extra) * CENTS_PER_GIGABYTE;
}

export async function billing(spark: SparkSession): Promise<void> {
  const usage = spark.createDataset<Usage>([
    { account: "north", plan: "team", gigabytes: 340.5 },
    { account: "south", plan: "free", gigabytes: 3 },
    { account: "east", plan: "free", gigabytes: 12.2 },
    { account: "west", plan: "team", gigabytes: 99 },
  ]);

  const invoices = usage
    .map((u) => ({ account: u.account, cents: centsOwed(u) }))
    .filter((invoice) => invoice.cents > 0)
    .orderBy((invoice) => invoice.cents, "desc");

  for await (const { account, cents } of invoices) console.log(`${account} owes ${(cents / 100).toFixed(2)}`);
}
