import { caseClass } from "firesteel";
import { z } from "zod";
import { daysBetween, isWeekend, round } from "./helpers.js";

class Order extends caseClass({
  id: z.int(),
  customerId: z.string(),
  status: z.enum(["pending", "paid", "shipped", "delivered", "cancelled"]),
  placedAt: z.date(),
  shippedAt: z.date().nullable(),
  coupon: z.string().optional(),
  shippingFee: z.number(),
  address: z.object({ city: z.string(), postcode: z.string(), country: z.string() }),
  items: z.array(z.object({ sku: z.string(), quantity: z.int(), unitPrice: z.number() })),
}) {
  get subtotal(): number {
    return this.items.reduce((total, item) => total + item.quantity * item.unitPrice, 0);
  }

  get isOpen(): boolean {
    return this.status === "pending" || this.status === "paid";
  }
}

const EU_COUNTRIES = new Set(["DE", "FR", "NL", "ES", "IT", "IE"]);
const VAT_RATES: Record<string, number> = { DE: 0.19, FR: 0.2, NL: 0.21, GB: 0.2 };
const FREE_SHIPPING_FROM = 75;
const quarterStart = new Date("2024-01-01T00:00:00Z");
const quarterEnd = new Date("2024-04-01T00:00:00Z");

const rows = [
  new Order({
    id: 1001,
    customerId: "C-17",
    status: "delivered",
    placedAt: new Date("2024-01-06T10:15:00Z"),
    shippedAt: new Date("2024-01-12T08:00:00Z"),
    coupon: "WELCOME10",
    shippingFee: 4.95,
    address: { city: "Bremen", postcode: "28195", country: "DE" },
    items: [
      { sku: "MUG-01", quantity: 2, unitPrice: 12.5 },
      { sku: "TEA-07", quantity: 1, unitPrice: 8.99 },
    ],
  }),
  new Order({
    id: 1002,
    customerId: "C-204",
    status: "pending",
    placedAt: new Date("2024-03-31T23:59:00Z"),
    shippedAt: null,
    shippingFee: 0,
    address: { city: "Tulsa", postcode: "74103-2201", country: "US" },
    items: [{ sku: "DESK-02", quantity: 1, unitPrice: 649 }],
  }),
  new Order({
    id: 1003,
    customerId: "C-17",
    status: "cancelled",
    placedAt: new Date("2023-12-24T17:30:00Z"),
    shippedAt: null,
    coupon: "",
    shippingFee: 0,
    address: { city: "Bremen", postcode: "28195", country: "DE" },
    items: [],
  }),
  new Order({
    id: 1004,
    customerId: "C-88",
    status: "shipped",
    placedAt: new Date("2024-04-01T00:00:00Z"),
    shippedAt: new Date("2024-04-02T13:20:00Z"),
    coupon: "spring25",
    shippingFee: 6.5,
    address: { city: "Leeds", postcode: " ls1 4ab", country: "GB" },
    items: [
      { sku: "PEN-11", quantity: 24, unitPrice: 1.15 },
      { sku: "GIFT-50", quantity: 1, unitPrice: 50 },
      { sku: "PAD-03", quantity: 10, unitPrice: 3.2 },
    ],
  }),
  new Order({
    id: 1005,
    customerId: "C-9",
    status: "paid",
    placedAt: new Date("2024-02-29T06:45:00Z"),
    shippedAt: null,
    shippingFee: 9.9,
    address: { city: "Orléans", postcode: "45000", country: "FR" },
    items: [{ sku: "LAMP-04", quantity: 3, unitPrice: 39.99 }],
  }),
  new Order({
    id: 1006,
    customerId: "C-311",
    status: "delivered",
    placedAt: new Date("2024-05-19T12:00:00Z"),
    shippedAt: new Date("2024-05-19T18:10:00Z"),
    shippingFee: 3.5,
    address: { city: "Utrecht", postcode: "3511 ab", country: "NL" },
    items: [{ sku: "TEA-07", quantity: 1, unitPrice: 8.99 }],
  }),
];

export const domain = {
  name: "orders",
  rowType: Order,
  rows,
  filters: {
    notCancelled: (o: Order) => o.status !== "cancelled",
    openAndLarge: (o: Order) => o.isOpen && o.subtotal > 500,
    firstQuarter: (o: Order) => o.placedAt >= quarterStart && o.placedAt < quarterEnd,
    lateOrders: (o: Order) => o.shippedAt !== null && daysBetween(o.placedAt, o.shippedAt) > 3,
    shipsToEu: (o: Order) => EU_COUNTRIES.has(o.address.country),
    usedCoupon: (o: Order) => !!o.coupon,
    hasGiftCard: (o: Order) => o.items.some((item) => item.sku.startsWith("GIFT-")),
    overchargedShipping: (o: Order) => o.subtotal >= FREE_SHIPPING_FROM && o.shippingFee > 0,
    placedAtWeekend: (o: Order) => isWeekend(o.placedAt),
  },
  maps: {
    customerIds: (o: Order) => o.customerId,
    summary: (o: Order) => ({ id: o.id, country: o.address.country, total: o.subtotal + o.shippingFee }),
    reference: (o: Order) => `ORD-${o.placedAt.getUTCFullYear()}-${String(o.id).padStart(6, "0")}`,
    skus: (o: Order) => o.items.map((item) => item.sku),
    unitCount: (o: Order) => ({ id: o.id, units: o.items.reduce((n, item) => n + item.quantity, 0) }),
    orderMonth: (o: Order) => ({ month: o.placedAt.toISOString().slice(0, 7), revenue: o.subtotal }),
    withVat: (o: Order) => {
      const rate = VAT_RATES[o.address.country] ?? 0;
      const vat = round(o.subtotal * rate);
      return { id: o.id, net: o.subtotal, vat, gross: round(o.subtotal + vat) };
    },
    basketSize: (o: Order) => (o.subtotal < 25 ? "small" : o.subtotal < 150 ? "medium" : "large"),
    cleanAddress: ({ id, address }: Order) => ({ id, ...address, postcode: address.postcode.trim().toUpperCase() }),
    couponCode: (o: Order) => o.coupon?.toUpperCase() || "NONE",
    dearestItem: (o: Order) => {
      const [top] = [...o.items].sort((a, b) => b.unitPrice - a.unitPrice);
      return { id: o.id, sku: top?.sku ?? null };
    },
  },
};
