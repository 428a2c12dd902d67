import { isAbsolute, join, relative, resolve } from "node:path";
import { FiresteelError } from "../core/errors.js";
import { didYouMean } from "../core/near-matches.js";
import { fileError } from "../storage/file-errors.js";
import type { DatabaseEntry, Entry, TableEntry } from "./entries.js";
import { abandonMove, beginMove, finishMove, type Move, orphanedWork, remove } from "./moves.js";
import { checkedName, DEFAULT_DATABASE, keyOf } from "./names.js";
import { commitSnapshot, orphanedSnapshots, readHead, type Snapshot } from "./snapshots.js";

/** The catalog at one moment. Tables and views are by `keyOf`. */
export interface Contents {
  readonly databases: ReadonlyMap<string, DatabaseEntry>;
  readonly tables: ReadonlyMap<string, Entry>;
}

/** A copy of the contents to change. A move with no id is begun when the change is committed. */
export interface Draft {
  readonly databases: Map<string, DatabaseEntry>;
  readonly tables: Map<string, Entry>;
  readonly moves: (Move | Omit<Move, "id">)[];
}

interface State extends Contents {
  readonly id?: string;
}

const EMPTY = contentsOf({
  databases: [{ name: DEFAULT_DATABASE, comment: "default database", properties: {} }],
  tables: [],
  moves: [],
});

function contentsOf({ databases, tables }: Snapshot): Contents {
  return {
    databases: new Map(databases.map((database) => [database.name, database])),
    tables: new Map(tables.map((table) => [keyOf(table), table])),
  };
}

export function databaseIn({ databases }: Contents, name: string): DatabaseEntry {
  const database = databases.get(name);
  if (database !== undefined) return database;
  const hint = didYouMean(name, [...databases.keys()]) || " Make it with CREATE DATABASE.";
  throw new FiresteelError("SCHEMA_NOT_FOUND", `There is no database named \`${name}\`.${hint}`);
}

/**
 * Databases, tables and views in a folder, which other processes may share. Nothing is created before the first
 * change. The calls are synchronous, since a query's names bind when `sql()` is called.
 */
export class Warehouse {
  /** No table or database can have this name. */
  private readonly catalogFolder: string;
  private known: State = EMPTY;

  /** `folder` is absolute. */
  constructor(readonly folder: string) {
    this.catalogFolder = join(folder, "_firesteel.catalog");
  }

  /** The contents now, with every table's files in place. */
  read(): Contents {
    try {
      return this.refresh();
    } catch (error) {
      throw fileError("read", this.catalogFolder, error);
    }
  }

  /**
   * Makes a change, all of it or none. `change` is called again if another process gets in first. It gives false if
   * there is nothing to do, and that is then the result.
   */
  update(change: (draft: Draft) => boolean | undefined): boolean {
    try {
      for (;;) {
        const state = this.refresh();
        const draft: Draft = { databases: new Map(state.databases), tables: new Map(state.tables), moves: [] };
        try {
          if (change(draft) === false) return false;
        } catch (error) {
          // What it saw on disk may belong to a later state.
          if (this.refresh() === state) throw error;
          continue;
        }
        if (this.commit(state, draft)) return true;
      }
    } catch (error) {
      throw fileError("write", this.folder, error);
    }
  }

  /** Removes the work of a move that was begun for a change that failed, unless the change was recorded after all. */
  abandon(move: Move): void {
    this.read();
    abandonMove(move);
  }

  /** Where the managed tables of a database go, unless it has a location. */
  folderOf(database: string): string {
    return database === DEFAULT_DATABASE ? this.folder : join(this.folder, `${checkedName(database)}.db`);
  }

  /** The folder that holds a managed table's own. */
  parentOf({ parent, database }: Pick<TableEntry, "parent" | "database">): string {
    return parent ?? this.folderOf(database);
  }

  locationOf(table: TableEntry): string {
    return table.location ?? join(this.parentOf(table), checkedName(table.name));
  }

  private refresh(): State {
    const head = readHead(this.catalogFolder, this.known.id);
    if (head === undefined) this.known = EMPTY;
    else if (head.snapshot !== undefined) {
      for (const move of head.snapshot.moves) finishMove({ ...move, parent: resolve(this.folder, move.parent) });
      this.known = { id: head.id, ...contentsOf(head.snapshot) };
    }
    return this.known;
  }

  private commit({ id: previous }: State, draft: Draft): boolean {
    const moves = draft.moves.map((move) => ("id" in move ? move : beginMove(move)));
    const contents = { databases: [...draft.databases.values()], tables: [...draft.tables.values()] };
    const snapshot = { ...contents, moves: moves.map((move) => ({ ...move, parent: this.stored(move.parent) })) };
    const id = commitSnapshot(this.catalogFolder, previous, snapshot);
    if (id === undefined) {
      for (const [i, move] of moves.entries()) if (move !== draft.moves[i]) abandonMove(move);
      return false;
    }
    moves.forEach(finishMove);
    this.known = { id, ...contentsOf(snapshot) };
    this.sweep(new Set([this.folder, ...moves.map(({ parent }) => parent)]));
    return true;
  }

  /** Paths inside the warehouse are stored relative to it, so that it can be moved. */
  private stored(path: string): string {
    const inner = relative(this.folder, path);
    return inner.startsWith("..") || isAbsolute(inner) ? path : inner;
  }

  /** Removes what killed processes left. The catalog is read after they are known to be dead, so it is their last word. */
  private sweep(parents: ReadonlySet<string>): void {
    const work = [...parents].flatMap(orphanedWork);
    const snapshots = orphanedSnapshots(this.catalogFolder);
    const { id } = this.refresh();
    work.forEach(remove);
    for (const other of snapshots) if (other !== id) remove(join(this.catalogFolder, `${other}.json`));
  }
}
