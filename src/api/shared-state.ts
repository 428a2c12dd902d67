import { SharedCatalog } from "../catalog/shared-catalog.js";
import { Warehouse } from "../catalog/warehouse.js";
import type { DataSource } from "../sources/data-source.js";
import { localPath } from "../storage/local-path.js";
import { CacheSlots } from "./cache-slots.js";
import type { WebUi } from "./web-ui.js";

/** What a session has in common with those that `newSession()` makes from it. */
export class SharedState {
  caches = new CacheSlots();
  ui: WebUi | undefined;
  readonly catalog = new SharedCatalog({
    add: (plan) => this.caches.has(plan) || this.caches.set(plan, {}),
    delete: (plan) => this.caches.delete(plan),
  });
  /** The sources that users have added, by their names in lower case. */
  readonly sources = new Map<string, DataSource>();
  private readonly warehouses = new Map<string, Warehouse>();

  /** A relative path keeps the meaning that it had when it was first used. */
  warehouseAt(path: string): Warehouse {
    const warehouse = this.warehouses.get(path) ?? new Warehouse(localPath(path));
    this.warehouses.set(path, warehouse);
    return warehouse;
  }

  clearCaches(): void {
    this.catalog.uncacheAll();
    for (const { plan } of this.caches.list()) this.caches.delete(plan);
    this.caches = new CacheSlots();
  }
}
