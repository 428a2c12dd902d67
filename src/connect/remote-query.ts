import type { Batch } from "../columnar/vector.js";
import type { Action } from "../execution/action.js";
import { executePlan } from "../execution/execute.js";
import type { Linker } from "../lambda/linker.js";
import { literalPrinter } from "../monitor/literal-printer.js";
import { optimize } from "../optimizer/optimize.js";
import { sourceScan } from "../plan/build-plan.js";
import type { LogicalPlan } from "../plan/logical-plan.js";
import { ExpressionPrinter } from "../plan/print-expression.js";
import { planTree } from "../plan/print-plan.js";
import { printTree } from "../plan/print-tree.js";
import { culpritOf, isInexact, notOnSpark, ONLY_AT_THE_END, reasonOf, withCulprits } from "./culprits.js";
import { Obstacle } from "./javascript/obstacle.js";
import { type Split, split, stacked } from "./local-tail.js";
import { relationOfPlan } from "./plans/logical-relations.js";
import { shallow } from "./plans/shallow.js";
import type { Message, Relation } from "./protocol/messages.js";
import type { RemoteSession } from "./remote-session.js";
import { batchesIn } from "./results.js";

/** From this much on, a result that comes here for a lambda gets a warning. */
const MANY = { rows: 100_000, bytes: 16 * 2 ** 20 };

type Prepared = Split & { readonly relation: Relation };

/** What can be done with the analyzed plan of one action in a remote session. */
export class RemoteQuery {
  constructor(
    private readonly session: RemoteSession,
    private readonly action: Action,
    private readonly linker: Linker,
  ) {}

  /** All of the plan on Spark. */
  private whole(plan: LogicalPlan): Relation {
    try {
      return relationOfPlan(optimize(plan, this.action.settings));
    } catch (error) {
      throw error instanceof Obstacle ? notOnSpark(error, this.linker, ONLY_AT_THE_END) : error;
    }
  }

  async write(plan: LogicalPlan, write: Message<"Write">): Promise<void> {
    try {
      await this.session.run({ write_operation: { ...write, input: shallow(this.whole(plan)) } }, this.action.signal);
    } catch (error) {
      throw withCulprits(error, this.linker);
    }
  }

  async createView(plan: LogicalPlan, view: Message<"CreateView">): Promise<void> {
    await this.session.run({ create_dataframe_view: { ...view, input: shallow(this.whole(plan)) } });
  }

  async *batches(plan: LogicalPlan): AsyncGenerator<Batch> {
    const prepared = this.prepare(plan);
    this.action.recorder?.started();
    let hasRows = false;
    try {
      for await (const batch of this.run(prepared)) {
        hasRows = true;
        yield batch;
      }
    } catch (error) {
      const isFresh = !hasRows && prepared.tail.length === 0 && !this.action.settings.strictLambdas;
      if (!isFresh || !isInexact(error)) throw withCulprits(error, this.linker);
      const cautious = split(plan, this.action.settings, true);
      if (cautious.tail.length === 0) throw withCulprits(error, this.linker);
      this.action.warn(
        "not exact",
        `${this.placeOf(cautious)}  ${error.detail} The query starts again, and runs this lambda here.`,
      );
      yield* this.run({ ...cautious, relation: this.whole(cautious.remote) });
    }
  }

  async explain(plan: LogicalPlan, mode: Message<"Explain">["explain_mode"] | "analyze"): Promise<string> {
    const prepared = this.prepare(plan);
    const { relation, tail, obstacles } = prepared;
    const { signal, settings } = this.action;
    const sections = [await this.session.explain(relation, mode === "analyze" ? "simple" : mode, signal)];
    const section = (title: string, lines: readonly string[]): unknown =>
      lines.length > 0 && sections.push(`== ${title} ==\n${lines.join("\n")}`);
    if (mode === "analyze") section("Rows on Spark", await this.measured(relation));
    if (tail.length > 0) {
      const printer = new ExpressionPrinter(literalPrinter(settings.timeZone));
      section("Here, on the streamed result", [printTree(planTree(this.localPlan(prepared), printer))]);
    }
    const blocked = new Map(obstacles.map((obstacle) => [culpritOf(obstacle, this.linker)?.user, obstacle]));
    section(
      "Lambdas",
      this.linker.reports.map((report) => {
        const obstacle = blocked.get(report.user);
        return `${report.place}  ${report.role}: ${obstacle ? `runs here (${reasonOf(obstacle, report)})` : report.tier}`;
      }),
    );
    return sections.map((text) => `${text.trim()}\n`).join("\n");
  }

  private async measured(relation: Relation): Promise<string[]> {
    let operators: readonly Message<"OperatorMetrics">[] = [];
    for await (const { metrics } of this.session.responses(relation, this.action.signal))
      operators = metrics?.metrics ?? operators;
    return operators.flatMap(({ name, execution_metrics: figures }) =>
      figures?.numOutputRows ? `${name?.trim()}: ${figures.numOutputRows.value ?? 0}` : [],
    );
  }

  private prepare(plan: LogicalPlan): Prepared {
    const { settings } = this.action;
    try {
      return { remote: plan, relation: relationOfPlan(optimize(plan, settings)), tail: [], obstacles: [] };
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      if (settings.strictLambdas)
        throw notOnSpark(error, this.linker, "In strict mode, nothing runs here in its place.");
    }
    const parts = split(plan, settings, false);
    return { ...parts, relation: this.whole(parts.remote) };
  }

  private run(prepared: Prepared): AsyncGenerator<Batch> {
    const { relation, remote, tail } = prepared;
    if (tail.length > 0) return executePlan(this.localPlan(prepared), this.action);
    return batchesIn(this.session.responses(relation, this.action.signal), remote.output);
  }

  private localPlan(prepared: Prepared): LogicalPlan {
    const { output } = prepared.remote;
    const read = { rows: 0, batches: () => batchesIn(this.pulled(prepared), output) };
    return stacked({ ...sourceScan("Spark", { schema: output, plan: async () => read }), output }, prepared.tail);
  }

  private async *pulled(prepared: Prepared): AsyncGenerator<Message<"ExecuteResponse">> {
    let [rows, bytes] = [0, 0];
    for await (const response of this.session.responses(prepared.relation, this.action.signal)) {
      const wasFew = rows < MANY.rows && bytes < MANY.bytes;
      rows += Number(response.arrow_batch?.row_count ?? 0);
      bytes += response.arrow_batch?.data?.length ?? 0;
      if (wasFew && (rows >= MANY.rows || bytes >= MANY.bytes))
        this.action.warn(
          "pulled",
          `${this.placeOf(prepared)}  this lambda cannot run on Spark, so a large result is coming here for it. explain() says why.`,
        );
      yield response;
    }
  }

  private placeOf({ obstacles }: Split): string {
    return culpritOf(obstacles[0], this.linker)?.place ?? "An unknown place";
  }
}
