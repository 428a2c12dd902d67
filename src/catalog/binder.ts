import { FiresteelError } from "../core/errors.js";
import { type ParsedPlan, type ParsedStatement, tableKey } from "../plan/parsed-plan.js";
import { partsOf } from "../plan/parsed-tree.js";
import { isFormatName } from "../sources/registry.js";
import type { Name } from "../sql/commands/command.js";
import { parseQuery } from "../sql/parse.js";
import { commentsOf, typeOf } from "./columns.js";
import type { ViewEntry } from "./entries.js";
import { CATALOG, keyOf, tableNameOf } from "./names.js";
import { cacheKeyOf, type Definition, isStored, type Parameters, type SessionCatalog } from "./session-catalog.js";
import type { CacheKey } from "./shared-catalog.js";
import { tablePlan } from "./table-plan.js";
import type { Contents } from "./warehouse.js";

/** How the names in one query are looked up. */
export interface NameScope {
  readonly currentDatabase: string;
  readonly parameters?: Parameters;
  /** The keys of the only names that may mean temporary views. Without it, any may. */
  readonly temporaryNames?: ReadonlySet<string>;
  /** The stored view that is being made, which can use nothing temporary. */
  readonly storedView?: Name;
}

/** A plan, and the definitions that went into it. Two plans with the same sources mean the same. */
export interface Binding {
  readonly plan: ParsedPlan;
  readonly sources: ReadonlySet<unknown>;
}

const MAX_VIEW_DEPTH = 100;

/**
 * Replaces names by what they mean now. A name that cannot be bound becomes a `Failure`, since it may yet turn out to
 * be a WITH definition's.
 */
export class Binder {
  private readonly bindings = new Map<Definition, Binding>();
  private readonly inProgress: CacheKey[];
  private contents: Contents | undefined;

  /** `replaced` is the view whose new query this is, which that query must not use. */
  constructor(
    private readonly catalog: SessionCatalog,
    replaced?: Definition,
  ) {
    this.inProgress = replaced === undefined ? [] : [cacheKeyOf(replaced)];
  }

  statement(query: ParsedPlan, scope: NameScope, sources = new Set<unknown>()): ParsedStatement {
    const views = new Map<string, ParsedPlan>();
    const { variables, functions } = this.catalog;
    for (const part of partsOf(query)) {
      if (part.kind === "Call") sources.add(functions.get(part.name.toLowerCase()));
      if (part.kind === "Name") for (const name of part.parts) sources.add(variables.get(name.toLowerCase()));
      if (part.kind !== "Table" || views.has(tableKey(part.name))) continue;
      try {
        views.set(tableKey(part.name), this.table(part.name, scope, sources));
      } catch (error) {
        views.set(tableKey(part.name), { kind: "Failure", error: () => error });
      }
    }
    const udfOf: ParsedStatement["udfOf"] = (name) => {
      if (functions.has(name) && scope.storedView !== undefined) throw temporaryInStored(scope.storedView, name);
      return functions.get(name);
    };
    const variableOf: ParsedStatement["variableOf"] = (name) => {
      const variable = variables.get(name)?.value;
      if (variable !== undefined && scope.storedView !== undefined) throw temporaryInStored(scope.storedView, name);
      return variable;
    };
    return { kind: "Statement", child: query, views, parameters: scope.parameters ?? new Map(), variableOf, udfOf };
  }

  /** If the definition is cached, this is the plan that holds the rows for as long as its sources stay the same. */
  definition(found: Definition): Binding {
    const key = cacheKeyOf(found);
    if (this.inProgress.includes(key)) {
      throw new FiresteelError(
        "RECURSIVE_VIEW",
        "This view would be defined through itself. Give the new one another name.",
      );
    }
    if (this.inProgress.length > MAX_VIEW_DEPTH) {
      const detail = `Views can be nested ${MAX_VIEW_DEPTH} deep. Save an inner one as a table.`;
      throw new FiresteelError("VIEW_EXCEED_MAX_NESTED_DEPTH", detail);
    }
    let binding = this.bindings.get(found);
    if (binding !== undefined) return binding;
    const sources = new Set<unknown>([isStored(found) ? JSON.stringify({ ...found, statistics: undefined }) : found]);
    this.inProgress.push(key);
    try {
      binding = this.catalog.shared.withCache(key, { plan: this.planOf(found, sources), sources });
    } finally {
      this.inProgress.pop();
    }
    this.bindings.set(found, binding);
    return binding;
  }

  private table(name: Name, scope: NameScope, sources: Set<unknown>): ParsedPlan {
    const found = this.find(name, scope);
    if (found !== undefined) {
      const binding = this.definition(found);
      for (const source of binding.sources) sources.add(source);
      return binding.plan;
    }
    if (name.length === 2 && isFormatName(name[0].toLowerCase())) {
      return { kind: "Read", format: name[0].toLowerCase(), paths: [name[1]], options: {}, schemaOrigin: "inferred" };
    }
    return { kind: "Failure", error: () => this.catalog.notFound(name) };
  }

  private find(name: Name, { temporaryNames, storedView, currentDatabase }: NameScope): Definition | undefined {
    if (temporaryNames?.has(tableKey(name)) ?? true) {
      const view = this.catalog.findTemporary(name);
      if (view !== undefined && storedView !== undefined) throw temporaryInStored(storedView, name.join("."));
      if (view !== undefined || temporaryNames !== undefined) return view;
    }
    this.contents ??= this.catalog.warehouse.read();
    return this.catalog.checked(this.contents.tables.get(keyOf(tableNameOf(name, currentDatabase))));
  }

  private planOf(found: Definition, sources: Set<unknown>): ParsedPlan {
    switch (found.kind) {
      case "dataset":
        return found.plan;
      case "query":
        return {
          kind: "Named",
          child: this.statement(found.query, found, sources),
          columns: found.bindings,
          comments: commentsOf(found.columns),
        };
      case "table":
        return tablePlan(found, this.catalog.warehouse);
      case "view":
        return this.storedView(found, sources);
    }
  }

  private storedView(view: ViewEntry, sources: Set<unknown>): ParsedPlan {
    const scope = { currentDatabase: view.currentDatabase, temporaryNames: new Set<string>() };
    const child = {
      ...this.statement(parseQuery(view.text), scope, sources),
      variableOf: undefined,
      udfOf: () => undefined,
    };
    const columns = view.columns.map((column, i) => ({
      source: view.queryColumns[i],
      name: column.name,
      type: view.schemaMode === "TYPE EVOLUTION" ? undefined : typeOf(column).type,
      onlyWidens: view.schemaMode === "BINDING",
    }));
    const qualifier = [CATALOG, view.database, view.name];
    if (view.schemaMode === "EVOLUTION") return { kind: "Named", child, qualifier };
    return { kind: "Named", child, qualifier, columns, comments: commentsOf(view.columns) };
  }
}

function temporaryInStored(view: Name, used: string): FiresteelError {
  const detail = `The view \`${view.join(".")}\` would outlast \`${used}\`, which is temporary. Use CREATE TEMPORARY VIEW.`;
  return new FiresteelError("INVALID_TEMP_OBJ_REFERENCE", detail);
}
