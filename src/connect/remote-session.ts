import type { Analyzed, CacheSlot } from "../analyzer/context.js";
import { readDatum } from "../columnar/read.js";
import type { Field } from "../core/data-types.js";
import type { Datum } from "../core/datum.js";
import { untilAborted } from "../core/until-aborted.js";
import type { ParsedPlan, ParsedRows } from "../plan/parsed-plan.js";
import type { Address } from "./client/address.js";
import { Client } from "./client/client.js";
import { execute } from "./client/execute.js";
import { notOnSpark, ONLY_AT_THE_END } from "./culprits.js";
import { Obstacle } from "./javascript/obstacle.js";
import { localRelation } from "./plans/local-rows.js";
import { Reads } from "./plans/reads.js";
import type { RemoteSql } from "./plans/remote-leaf.js";
import { shallow } from "./plans/shallow.js";
import { sqlRelation } from "./plans/sql.js";
import { type Input, Translation, type TranslationContext } from "./plans/translation.js";
import { encode } from "./protocol/codec.js";
import type { Message, Relation } from "./protocol/messages.js";
import { fieldsOfMessage } from "./protocol/types.js";
import { RemoteQuery } from "./remote-query.js";
import { RemoteSettings, type SessionSettings } from "./remote-settings.js";
import { batchesIn } from "./results.js";

type Response = Message<"ExecuteResponse">;

/** More local rows than this are uploaded once, and not sent with each request. */
const INLINE_BYTES = 2 ** 20;

/** A session on a Spark Connect server. */
export class RemoteSession {
  readonly reads = new Reads((relation, signal) => this.fieldsOf(relation, signal));
  readonly settings: RemoteSettings;
  private readonly client: Client;
  private readonly caches = new WeakMap<CacheSlot, Input>();
  private readonly localRows = new WeakMap<ParsedRows, Relation>();
  /** Spark keeps the plans that it has resolved by their ids, files and all, so no two actions share one. */
  private planIds = Date.now() * 1000;

  constructor(address: Address) {
    this.client = new Client(address);
    this.settings = new RemoteSettings(this.client);
  }

  /** Comes before each action and command. */
  async prepare(settings: SessionSettings, signal?: AbortSignal): Promise<void> {
    if (await untilAborted(this.settings.send(settings), signal)) this.reads.forget();
  }

  async analyze(plan: ParsedPlan, context: TranslationContext): Promise<Analyzed & { readonly remote: RemoteQuery }> {
    try {
      const analyzed = await new Translation(this, context).analyzed(plan);
      return { ...analyzed, remote: new RemoteQuery(this, context.action, context.linker) };
    } catch (error) {
      throw error instanceof Obstacle ? notOnSpark(error, context.linker, ONLY_AT_THE_END) : error;
    }
  }

  nextPlanId(): number {
    return ++this.planIds;
  }

  async fieldsOf(root: Relation, signal?: AbortSignal): Promise<readonly Field[]> {
    const { schema } = await this.client.ask("AnalyzePlan", [{ schema: { plan: { root: shallow(root) } } }], signal);
    return fieldsOfMessage(schema?.schema);
  }

  async explain(
    root: Relation,
    explain_mode: Message<"Explain">["explain_mode"],
    signal?: AbortSignal,
  ): Promise<string> {
    const { explain } = await this.client.ask(
      "AnalyzePlan",
      [{ explain: { plan: { root: shallow(root) }, explain_mode } }],
      signal,
    );
    return explain?.explain_string ?? "";
  }

  responses(root: Relation, signal?: AbortSignal): AsyncGenerator<Response> {
    return execute(this.client, { root: shallow(root) }, signal);
  }

  /** Runs a command. Gives the relation of its result, if it has one. */
  async run(command: Message<"Command">, signal?: AbortSignal): Promise<Relation | undefined> {
    let result: Relation | undefined;
    try {
      for await (const response of execute(this.client, { command }, signal))
        result ??= response.sql_command_result?.relation;
      return result;
    } finally {
      this.reads.forget();
    }
  }

  async runSql(sql: RemoteSql): Promise<Relation> {
    return (await this.run({ sql_command: { input: sqlRelation(sql) } })) as Relation;
  }

  /** The rows that a call of the catalog gives, each by the names of its columns. */
  async askCatalog(catalog: Message<"Catalog">): Promise<Record<string, Datum>[]> {
    const responses: Response[] = [];
    for await (const response of this.responses({ catalog })) responses.push(response);
    this.reads.forget();
    const fields = fieldsOfMessage(responses.find(({ schema }) => schema)?.schema);
    const rows: Record<string, Datum>[] = [];
    for await (const { length, columns } of batchesIn(responses))
      for (let row = 0; row < length; row++)
        rows.push(Object.fromEntries(fields.map(({ name }, i) => [name, readDatum(columns[i], row)])));
    return rows;
  }

  async sent(rows: ParsedRows, signal?: AbortSignal): Promise<Relation> {
    let relation = this.localRows.get(rows);
    if (relation !== undefined) return relation;
    relation = localRelation(rows.schema, rows.batches);
    const inline = relation.project?.input?.local_relation as Message<"LocalRelation">;
    if ((inline.data?.length ?? 0) > INLINE_BYTES) {
      const hash = await this.client.upload(encode("LocalRelation", inline), signal);
      relation = { project: { ...relation.project, input: { cached_local_relation: { hash } } } };
    }
    this.localRows.set(rows, relation);
    return relation;
  }

  /** Spark finds cached rows by their plan, so each later action sends the very plan that the first one made. */
  async persisted(slot: CacheSlot, make: () => Promise<Input>, signal?: AbortSignal): Promise<Input> {
    const known = this.caches.get(slot);
    if (known !== undefined) return known;
    const input = { ...(await make()), isClosed: true };
    await this.client.ask("AnalyzePlan", [{ persist: { relation: shallow(input.relation) } }], signal);
    this.caches.set(slot, input);
    return input;
  }

  async unpersist(slot: CacheSlot): Promise<void> {
    const input = this.caches.get(slot);
    if (input !== undefined)
      await this.client.ask("AnalyzePlan", [{ unpersist: { relation: shallow(input.relation) } }]);
  }

  close(): Promise<void> {
    return this.client.close();
  }
}
