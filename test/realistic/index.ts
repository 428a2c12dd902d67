// Everyday filters and maps over business data. The lambdas are model-written, without regard to what
// the compiler handles, so do not reword one to make it compile. All sample values are invented.
import { domain as articles } from "./articles.js";
import { domain as flights } from "./flights.js";
import { domain as inventory } from "./inventory.js";
import { domain as orders } from "./orders.js";
import { domain as payments } from "./payments.js";
import { domain as payroll } from "./payroll.js";
import { domain as sensors } from "./sensors.js";
import { domain as users } from "./users.js";
import { domain as visits } from "./visits.js";
import { domain as webLogs } from "./web-logs.js";

export const domains = [articles, flights, inventory, orders, payments, payroll, sensors, users, visits, webLogs];
