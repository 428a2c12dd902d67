import type { Dataset } from "firesteel";
import type { Tables } from "../tables.js";
import { q1 } from "./q01-pricing-summary.js";
import { q2 } from "./q02-minimum-cost-supplier.js";
import { q3 } from "./q03-shipping-priority.js";
import { q4 } from "./q04-order-priority.js";
import { q5 } from "./q05-local-supplier-volume.js";
import { q6 } from "./q06-revenue-change.js";
import { q7 } from "./q07-volume-shipping.js";
import { q8 } from "./q08-market-share.js";
import { q9 } from "./q09-product-profit.js";
import { q10 } from "./q10-returned-items.js";
import { q11 } from "./q11-important-stock.js";
import { q12 } from "./q12-shipping-modes.js";
import { q13 } from "./q13-customer-distribution.js";
import { q14 } from "./q14-promotion-effect.js";
import { q15 } from "./q15-top-supplier.js";
import { q16 } from "./q16-parts-and-suppliers.js";
import { q17 } from "./q17-small-quantities.js";
import { q18 } from "./q18-large-orders.js";
import { q19 } from "./q19-discounted-revenue.js";
import { q20 } from "./q20-part-promotion.js";
import { q21 } from "./q21-waiting-orders.js";
import { q22 } from "./q22-sales-opportunity.js";

/** What can be done with a query's result, whatever its rows are. */
export type Result = Pick<Dataset<object>, "collect" | "explain" | "queryExecution" | "show">;

/** The 22 queries, with the parameters that the TPC-H specification gives for validation. */
export const QUERIES: Readonly<Record<string, (tables: Tables) => Result>> = {
  q1,
  q2,
  q3,
  q4,
  q5,
  q6,
  q7,
  q8,
  q9,
  q10,
  q11,
  q12,
  q13,
  q14,
  q15,
  q16,
  q17,
  q18,
  q19,
  q20,
  q21,
  q22,
};
