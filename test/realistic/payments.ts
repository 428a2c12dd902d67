import { Decimal, decimal } from "firesteel";
import { z } from "zod";
import { addDays, isoDay } from "./helpers.js";

const Payment = z.object({
  id: z.string(),
  kind: z.enum(["charge", "refund", "payout"]),
  status: z.enum(["succeeded", "failed", "disputed"]),
  amount: decimal(14, 2),
  feeCents: z.int(),
  currency: z.string(),
  createdAt: z.date(),
  descriptor: z.string(),
  billingCountry: z.string(),
  card: z.object({ last4: z.string(), country: z.string(), expiry: z.string() }).nullable(),
  attempts: z.int(),
  metadata: z.record(z.string(), z.string()),
});
type Payment = z.infer<typeof Payment>;

const USD_RATES: Record<string, string> = { USD: "1.0000", EUR: "1.0850", GBP: "1.2710", JPY: "0.0064" };
const REPORTING_THRESHOLD = Decimal.from("10000.00");
const CATEGORY_RULES: [RegExp, string][] = [
  [/cafe|bakery|diner/i, "food"],
  [/rail|air|taxi/i, "travel"],
  [/cloud|hosting/i, "software"],
];
const dollars = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });

const toUsd = (amount: Decimal, currency: string) => amount.times(USD_RATES[currency.toUpperCase()]).round(2);
const inCurrency = (currency: string) => (p: Payment) => p.currency.toUpperCase() === currency;

const rows: Payment[] = [
  {
    id: "pay_a1",
    kind: "charge",
    status: "succeeded",
    amount: Decimal.from("18.40"),
    feeCents: 83,
    currency: "USD",
    createdAt: new Date("2024-05-03T12:31:00Z"),
    descriptor: "POS *LARKSPUR CAFE  #0412",
    billingCountry: "US",
    card: { last4: "4242", country: "US", expiry: "09/27" },
    attempts: 1,
    metadata: { orderId: "1001", channel: "pos" },
  },
  {
    id: "pay_b2",
    kind: "refund",
    status: "succeeded",
    amount: Decimal.from("129.99"),
    feeCents: 0,
    currency: "eur",
    createdAt: new Date("2024-05-31T23:50:00Z"),
    descriptor: "Northmoor Rail INV-20931",
    billingCountry: "DE",
    card: { last4: "0005", country: "DE", expiry: "05/24" },
    attempts: 1,
    metadata: { orderId: "1004" },
  },
  {
    id: "pay_c3",
    kind: "charge",
    status: "failed",
    amount: Decimal.from("2500.00"),
    feeCents: 0,
    currency: "GBP",
    createdAt: new Date("2024-06-02T03:12:00Z"),
    descriptor: "GADGETRY ONLINE",
    billingCountry: "GB",
    card: { last4: "1881", country: "BR", expiry: "01/24" },
    attempts: 5,
    metadata: {},
  },
  {
    id: "pay_d4",
    kind: "payout",
    status: "succeeded",
    amount: Decimal.from("15200.75"),
    feeCents: 2500,
    currency: "USD",
    createdAt: new Date("2024-02-28T16:00:00Z"),
    descriptor: "Weekly payout",
    billingCountry: "US",
    card: null,
    attempts: 1,
    metadata: { batch: "w09" },
  },
  {
    id: "pay_e5",
    kind: "charge",
    status: "disputed",
    amount: Decimal.from("98000.00"),
    feeCents: 1500,
    currency: "JPY",
    createdAt: new Date("2024-12-30T08:20:00Z"),
    descriptor: " wispcloud hosting INV-7 ",
    billingCountry: "JP",
    card: { last4: "0077", country: "JP", expiry: "12/24" },
    attempts: 2,
    metadata: { channel: "web" },
  },
  {
    id: "pay_f6",
    kind: "charge",
    status: "succeeded",
    amount: Decimal.from("0.00"),
    feeCents: 0,
    currency: "EUR",
    createdAt: new Date("2024-07-06T00:00:00Z"),
    descriptor: "",
    billingCountry: "FR",
    card: { last4: "3155", country: "BE", expiry: "11/30" },
    attempts: 1,
    metadata: { test: "true" },
  },
];

export const domain = {
  name: "payments",
  rowType: Payment,
  rows,
  filters: {
    settledCharges: (p: Payment) => p.kind === "charge" && p.status === "succeeded",
    problems: (p: Payment) => ["failed", "disputed"].includes(p.status),
    nonZero: (p: Payment) => !p.amount.equals(0),
    reportable: (p: Payment) => toUsd(p.amount, p.currency).compareTo(REPORTING_THRESHOLD) >= 0,
    inEuros: inCurrency("EUR"),
    foreignCard: (p: Payment) => p.card !== null && p.card.country !== p.billingCountry,
    linkedToOrder: (p: Payment) => "orderId" in p.metadata,
    expiredCard: (p: Payment) => {
      if (!p.card) return false;
      const [month, year] = p.card.expiry.split("/");
      return Date.UTC(2000 + Number(year), Number(month), 1) <= p.createdAt.getTime();
    },
  },
  maps: {
    ledgerEntry: (p: Payment) => ({
      day: isoDay(p.createdAt),
      amount: p.kind === "charge" ? p.amount : p.amount.negated(),
    }),
    fee: (p: Payment) => ({ id: p.id, fee: p.feeCents / 100 }),
    net: (p: Payment) => p.amount.minus(Decimal.from(p.feeCents).dividedBy(100, 2)),
    inDollars: (p: Payment) => ({ id: p.id, usd: toUsd(p.amount, p.currency) }),
    formattedFee: (p: Payment) => dollars.format(p.feeCents / 100),
    maskedCard: (p: Payment) => (p.card ? `**** ${p.card.last4}` : "n/a"),
    merchant: (p: Payment) =>
      p.descriptor
        .replace(/^POS \*/, "")
        .replace(/#\d+/, "")
        .replace(/\s+/g, " ")
        .trim()
        .toUpperCase(),
    invoiceNumber: (p: Payment) => /INV-(\d+)/.exec(p.descriptor)?.[1] ?? null,
    category: (p: Payment) => CATEGORY_RULES.find(([pattern]) => pattern.test(p.descriptor))?.[1] ?? "other",
    availableOn: (p: Payment) => ({ id: p.id, availableOn: addDays(p.createdAt, p.kind === "payout" ? 1 : 3) }),
    risk: (p: Payment) => {
      let score = 0;
      if (p.attempts > 3) score += 40;
      if (p.card && p.card.country !== p.billingCountry) score += 30;
      if (p.amount.toNumber() > 1000) score += 20;
      if (p.createdAt.getUTCHours() < 5) score += 10;
      return { id: p.id, score, review: score >= 50 };
    },
    metadataPairs: (p: Payment) => Object.entries(p.metadata).map(([key, value]) => `${key}=${value}`),
  },
};
