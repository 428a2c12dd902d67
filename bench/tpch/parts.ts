import { tpchData } from "../../test/services/tpch.js";
import { printTable } from "../support/measure.js";
import { apacheSpark, firesteelProcess } from "./child-engines.js";
import { contest, type Ratio, type Rounds, report, type Times } from "./contest.js";
import { duckDb, type Engine, firesteel, type Setup } from "./engines.js";
import { POLARS_QUERIES, polars } from "./polars.js";
import { otherQueries, type Query, tpchQueries } from "./queries.js";

export interface Options {
  readonly scale: number;
  readonly largeScale: number;
  readonly threads: number;
  readonly limit: string;
  /** The names of the queries to run, or none for all. */
  readonly only: readonly string[];
}

const WARM: Rounds = { warmUps: 2, rounds: 5 };
const SLOW: Rounds = { warmUps: 1, rounds: 3 };
const VERY_SLOW: Rounds = { warmUps: 1, rounds: 1 };

const sourceOf = (cached: boolean): string => (cached ? "cached" : "from Parquet");

/** The comparisons on TPC-H's tables. Each prints its report. */
export class Parts {
  /** For the chart: by source, each engine's times on TPC-H. */
  readonly headline = new Map<string, Times>();
  private readonly opened: Engine[] = [];
  private readonly tpch: readonly Query[];

  constructor(private readonly options: Options) {
    this.tpch = this.chosen(tpchQueries());
  }

  async againstDuckDb(cached: boolean): Promise<void> {
    if (this.tpch.length === 0) return;
    const [duck, ours] = [await this.open(duckDb, { cached }), await this.open(firesteel, { cached })];
    const runs = { DuckDB: duck.run, SQL: ours.run, lambdas: ours.lambdas };
    const times = await contest(runs, this.tpch, this.options.scale, cached ? WARM : SLOW);
    this.report(`TPC-H ${sourceOf(cached)}`, this.tpch, times, [
      { of: "SQL", over: "DuckDB", target: cached ? "at most 1.25; no query over 3" : "at most 1.75" },
      { of: "lambdas", over: "SQL", target: "at most 1.1" },
    ]);
    this.headline.set(sourceOf(cached), { ...this.headline.get(sourceOf(cached)), ...times });
  }

  async otherWork(): Promise<void> {
    const queries = this.chosen(otherQueries(this.options.scale));
    if (queries.length === 0) return;
    const runs = { DuckDB: (await this.open(duckDb)).run, SQL: (await this.open(firesteel)).run };
    this.report("Other queries, cached", queries, await contest(runs, queries, this.options.scale, WARM), [
      { of: "SQL", over: "DuckDB", target: "each at most 2" },
    ]);
  }

  async threads(cached: boolean): Promise<void> {
    const runs: Record<string, Engine["run"]> = {};
    for (const threads of [1, 2]) {
      runs[`DuckDB on ${threads}`] = (await this.open(duckDb, { cached, threads })).run;
      runs[`SQL on ${threads}`] = (await this.open(firesteel, { cached, threads })).run;
    }
    const { scale } = this.options;
    const times = await contest(runs, this.chosen(tpchQueries(scale)), scale, cached ? WARM : SLOW);
    report(`One thread and two, ${sourceOf(cached)}, SF${this.options.scale}`, this.names(this.tpch), times, [
      { of: "SQL on 1", over: "SQL on 2", target: "at least 1.7" },
      { of: "DuckDB on 1", over: "DuckDB on 2" },
      { of: "SQL on 1", over: "DuckDB on 1" },
    ]);
  }

  /** They do not take turns: the JVM goes on compiling and collecting after a query, which would slow its rival. */
  async againstSpark(cached: boolean): Promise<void> {
    const { scale } = this.options;
    const ours = await contest({ SQL: (await this.open(firesteel, { cached })).run }, this.tpch, scale, SLOW);
    await this.close();
    const theirs = await contest({ Spark: (await this.open(apacheSpark, { cached })).run }, this.tpch, scale, SLOW);
    this.report(`Against Apache Spark, ${sourceOf(cached)}`, this.tpch, { ...theirs, ...ours }, [
      { of: "Spark", over: "SQL", target: "at least 5" },
    ]);
    this.headline.set(sourceOf(cached), { ...ours, ...this.headline.get(sourceOf(cached)), ...theirs });
  }

  async againstPolars(cached: boolean): Promise<void> {
    const queries = this.tpch.filter(({ name }) => POLARS_QUERIES.includes(name));
    if (queries.length === 0) return;
    const runs = {
      Polars: (await this.open(polars, { cached })).run,
      SQL: (await this.open(firesteel, { cached })).run,
    };
    const times = await contest(runs, queries, this.options.scale, WARM);
    this.report(`Against Polars, ${sourceOf(cached)}`, queries, times, [{ of: "SQL", over: "Polars" }]);
  }

  async scaling(cached: boolean): Promise<void> {
    const { scale, largeScale, threads } = this.options;
    const at = async (factor: number, rounds: Rounds): Promise<Times> => {
      const ours = await this.open(firesteel, { cached, folder: tpchData(factor) });
      const times = await contest({ [`SF${factor}`]: ours.run }, this.chosen(tpchQueries(factor)), factor, rounds);
      await this.close();
      return times;
    };
    const times = { ...(await at(scale, WARM)), ...(await at(largeScale, VERY_SLOW)) };
    report(`More data, ${sourceOf(cached)}, ${threads} threads`, this.names(this.tpch), times, [
      { of: `SF${largeScale}`, over: `SF${scale}`, target: "at most 12 for ten times the data" },
    ]);
  }

  async underLimit(): Promise<void> {
    const { largeScale, limit, threads } = this.options;
    const settings = { unlimited: "1t", [`under ${limit}`]: limit };
    const [times, peaks]: [Record<string, readonly number[]>, string[][]] = [{}, []];
    for (const [name, bytes] of Object.entries(settings)) {
      const start = (setup: Setup) => firesteelProcess(setup, { "firesteel.memory.limit": bytes });
      const ours = await this.open(start, { cached: false, folder: tpchData(largeScale) });
      Object.assign(
        times,
        await contest({ [name]: ours.run }, this.chosen(tpchQueries(largeScale)), largeScale, VERY_SLOW),
      );
      peaks.push([name, (ours.peakResident() / 1e9).toFixed(2), bytes === limit ? "under 1.5 for a limit of 1g" : ""]);
      await this.close();
    }
    report(`A memory limit, from Parquet, SF${largeScale}, ${threads} threads`, this.names(this.tpch), times, [
      { of: `under ${limit}`, over: "unlimited", target: "at most 3" },
    ]);
    printTable(["Process", "Most resident, GB", "Target"], peaks);
  }

  /** Frees the engines that a part opened. */
  async close(): Promise<void> {
    for (const engine of this.opened.splice(0)) await engine.close();
  }

  private async open<E extends Engine>(start: (setup: Setup) => Promise<E>, setup: Partial<Setup> = {}): Promise<E> {
    const { scale, threads } = this.options;
    const engine = await start({ threads, cached: true, ...setup, folder: setup.folder ?? tpchData(scale) });
    this.opened.push(engine);
    return engine;
  }

  private chosen(queries: readonly Query[]): Query[] {
    const { only } = this.options;
    return queries.filter(({ name }) => only.length === 0 || only.includes(name));
  }

  private names(queries: readonly Query[]): string[] {
    return queries.map(({ name }) => name);
  }

  private report(title: string, queries: readonly Query[], times: Times, ratios: readonly Ratio[]): void {
    report(`${title}, SF${this.options.scale}, ${this.options.threads} threads`, this.names(queries), times, ratios);
  }
}
