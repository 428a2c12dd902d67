import { caseClass } from "firesteel";
import { z } from "zod";
import { MS_PER_DAY, round } from "./helpers.js";

class Product extends caseClass({
  sku: z.string(),
  name: z.string(),
  category: z.string(),
  cost: z.number(),
  price: z.number(),
  reorderPoint: z.int(),
  packSize: z.int(),
  dailySales: z.number(),
  stock: z.record(z.string(), z.int()),
  size: z.object({ length: z.number(), width: z.number(), height: z.number() }),
  weight: z.string(),
  expiresOn: z.iso.date().nullable(),
  discontinued: z.boolean(),
}) {
  get onHand(): number {
    return Object.values(this.stock).reduce((a, b) => a + b, 0);
  }

  get margin(): number {
    return this.price === 0 ? 0 : (this.price - this.cost) / this.price;
  }
}

const STOCKTAKE = "2024-09-01";
const searchTerm = "Oat";

const rows = [
  new Product({
    sku: "GRO-00012",
    name: "Rolled oats",
    category: "Grocery > Breakfast > Cereal",
    cost: 1.1,
    price: 2.49,
    reorderPoint: 100,
    packSize: 24,
    dailySales: 14.5,
    stock: { north: 40, south: 22 },
    size: { length: 12, width: 7, height: 22 },
    weight: "750 g",
    expiresOn: "2024-09-20",
    discontinued: false,
  }),
  new Product({
    sku: "FUR-00480",
    name: "Standing desk",
    category: "Furniture > Office",
    cost: 310,
    price: 649,
    reorderPoint: 5,
    packSize: 1,
    dailySales: 0.4,
    stock: { north: 0, south: 9, east: 3 },
    size: { length: 160, width: 80, height: 14 },
    weight: "32.5kg",
    expiresOn: null,
    discontinued: false,
  }),
  new Product({
    sku: "ele-7",
    name: "Cable, 2 m",
    category: "Electronics",
    cost: 4.2,
    price: 3.99,
    reorderPoint: 0,
    packSize: 50,
    dailySales: 0,
    stock: { east: 812 },
    size: { length: 10, width: 10, height: 2 },
    weight: "60 g",
    expiresOn: null,
    discontinued: true,
  }),
  new Product({
    sku: "GRO-00377",
    name: "Goat's cheese",
    category: "Grocery > Dairy",
    cost: 2.75,
    price: 4.5,
    reorderPoint: 30,
    packSize: 12,
    dailySales: 6,
    stock: { north: -2, south: 18 },
    size: { length: 8, width: 8, height: 4 },
    weight: "0.2 kg",
    expiresOn: "2024-08-29",
    discontinued: false,
  }),
  new Product({
    sku: "PRO-00001",
    name: "Sample sachet",
    category: "Promotions",
    cost: 0.08,
    price: 0,
    reorderPoint: 500,
    packSize: 1000,
    dailySales: 120,
    stock: {},
    size: { length: 6, width: 4, height: 0.5 },
    weight: "unknown",
    expiresOn: "2025-12-31",
    discontinued: false,
  }),
  new Product({
    sku: "HOM-01190",
    name: "Floor lamp",
    category: "Furniture > Lighting",
    cost: 21.6,
    price: 39.99,
    reorderPoint: 20,
    packSize: 4,
    dailySales: 1.25,
    stock: { north: 10, south: 10 },
    size: { length: 30, width: 30, height: 125 },
    weight: "4 kg",
    expiresOn: null,
    discontinued: false,
  }),
];

export const domain = {
  name: "inventory",
  rowType: Product,
  rows,
  filters: {
    needsReorder: (p: Product) => !p.discontinued && p.onHand <= p.reorderPoint,
    soldAtLoss: (p: Product) => p.price < p.cost,
    expired: (p: Product) => p.expiresOn !== null && p.expiresOn < STOCKTAKE,
    negativeStock: (p: Product) => Object.values(p.stock).some((quantity) => quantity < 0),
    stockedUpNorth: (p: Product) => (p.stock.north ?? 0) > 0,
    malformedSku: (p: Product) => !/^[A-Z]{3}-\d{5}$/.test(p.sku),
    matchesSearch: (p: Product) => p.name.toLowerCase().includes(searchTerm.toLowerCase()),
    oversized: ({ size }: Product) => Math.max(size.length, size.width, size.height) > 120,
  },
  maps: {
    valuation: (p: Product) => ({ sku: p.sku, units: p.onHand, value: round(p.onHand * p.cost) }),
    marginPercent: (p: Product) => Number((p.margin * 100).toFixed(1)),
    daysOfCover: (p: Product) => (p.dailySales > 0 ? Math.floor(p.onHand / p.dailySales) : null),
    purchaseOrder: (p: Product) => {
      const shortfall = Math.max(0, p.reorderPoint * 2 - p.onHand);
      const packs = Math.ceil(shortfall / p.packSize);
      return { sku: p.sku, packs, units: packs * p.packSize };
    },
    categoryLevels: (p: Product) => {
      const levels = p.category.split(">").map((level) => level.trim());
      return { top: levels[0], leaf: levels.at(-1), depth: levels.length };
    },
    litres: (p: Product) => (p.size.length * p.size.width * p.size.height) / 1000,
    grams: (p: Product) => {
      const value = parseFloat(p.weight);
      if (Number.isNaN(value)) return null;
      return p.weight.endsWith("kg") ? value * 1000 : value;
    },
    warehouses: (p: Product) => Object.keys(p.stock).filter((warehouse) => p.stock[warehouse] > 0),
    clearancePrice: (p: Product) => (p.discontinued ? p.copy({ price: round(p.price * 0.7) }) : p),
    daysToExpiry: (p: Product) => (p.expiresOn ? (Date.parse(p.expiresOn) - Date.parse(STOCKTAKE)) / MS_PER_DAY : null),
    shelfLabel: (p: Product) => `${p.name} (${p.sku.toUpperCase()}) $${p.price.toFixed(2)}`,
    priceBySku: (p: Product): [string, number] => [p.sku, p.price],
  },
};
