import { caseClass, type Dataset, type Decimal, decimal } from "firesteel";
import { z } from "zod";

/** `validate()` applies these checks, and tidies the country. */
export class Order extends caseClass({
  id: z.int(),
  placed: z.iso.date(),
  country: z.string().trim().toUpperCase().length(2),
  item: z.string().min(1),
  quantity: z.int().positive(),
  price: decimal(10, 2),
}) {}

export interface Sale {
  id: number;
  placed: string;
  item: string;
  total: Decimal;
  country: string;
}

/** One sale for each order, however often it was exported. */
export function toSales(orders: Dataset<Order>): Dataset<Sale> {
  return orders.dropDuplicates("id").map(({ id, placed, item, price, quantity, country }) => ({
    id,
    placed,
    item,
    total: price.times(quantity),
    country,
  }));
}
