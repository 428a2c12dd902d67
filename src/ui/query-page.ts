import type { PastQuery } from "../monitor/history.js";
import type { LambdaMetrics, OperatorMetrics, QueryMetrics } from "../monitor/listener.js";
import { bytesText, countText, timeText } from "../monitor/units.js";
import { type Content, type Html, html } from "./html.js";
import { emptyNote, type Page, withCode } from "./layout.js";
import { operatorsIn, planGraph } from "./plan-graph.js";
import { cancelButton, progressOf, startTime, statusBadge } from "./query-parts.js";
import { timeline } from "./timeline.js";

function section(id: string, title: string, content: Content): Html {
  return html`<section id="${id}"><h2>${title}</h2>${content}</section>`;
}

function totals(query: PastQuery, { plans, stages }: QueryMetrics): Html {
  const operators = plans.flatMap(operatorsIn);
  const sum = (figure: (operator: OperatorMetrics) => number | undefined): number =>
    operators.reduce((total, operator) => total + (figure(operator) ?? 0), 0);
  const [bytes, groups] = [sum(({ bytesRead }) => bytesRead), sum(({ rowGroups }) => rowGroups?.total)];
  const facts: [string, Content][] = [
    ["Started", startTime(query)],
    ["Time", timeText(query.duration)],
    ["Rows read", countText(query.progress.rows)],
    ["Bytes read", bytes > 0 && bytesText(bytes)],
    ["Row groups skipped", groups > 0 && `${sum(({ rowGroups }) => rowGroups?.skipped)} of ${groups}`],
    ["Spilled", bytesText(sum(({ spilledBytes }) => spilledBytes))],
    ["Tasks", countText(stages.reduce((total, { taskCount }) => total + taskCount, 0))],
  ];
  return html`<dl class="panel totals">${facts.map(([name, value]) => value && html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** A function's first line starts in mid-line, so only the others have the file's indentation. */
function dedented(source: string): string {
  const [first, ...rest] = source.split("\n");
  const indent = rest.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    source.length,
  );
  return [first, ...rest.map((line) => line.slice(indent))].join("\n");
}

function lambdaCard({ place, role, tier, source, expression, reason, wayOut }: LambdaMetrics): Html {
  const runs =
    tier === "inlined" ? "Its code runs inside the loop, on every thread" : "It is called on the main thread";
  return html`<article class="panel lambda">
    <h3>${role} <span class="badge ${tier}">${tier}</span> <span class="note code">${place}</span></h3>
    ${source === undefined ? html`<p class="muted">The build step has not recorded its source.</p>` : html`<pre>${dedented(source)}</pre>`}
    ${
      expression === undefined
        ? html`<div><p>${runs}, because ${withCode(reason ?? "")}.</p><p class="muted">${withCode(wayOut ?? "")}</p></div>`
        : html`<pre class="became">${expression}</pre>`
    }
  </article>`;
}

export function queryPage(query: PastQuery, isSaved: boolean): Page {
  const { id, status, description, sql, error } = query;
  const metrics = query.metrics();
  const { plans, stages, lambdas } = metrics;
  const isRunning = status === "running";
  const noPlan = emptyNote(isRunning ? "No plan is running in this process." : "No plan ran in this process.");
  const actions = html`<div class="actions">
    ${isRunning && cancelButton(query)}
    <a class="button" id="save" href="/queries/${id}/download" download>Save as HTML</a>
  </div>`;
  const body = [
    html`<div class="title" id="title">
      <div><h1>Query ${id} ${statusBadge(query)}</h1><p class="note code">${description}</p></div>
      ${!isSaved && actions}
    </div>`,
    isRunning && html`<p class="progress" id="progress">${progressOf(query)}</p>`,
    html`<div id="totals">${totals(query, metrics)}</div>`,
    status === "failed" && section("error", "Error", html`<pre class="panel problem">${error}</pre>`),
    sql !== undefined && section("sql", "SQL", html`<pre class="panel sql" tabindex="0">${dedented(sql.trim())}</pre>`),
    section(
      "plan",
      plans.length > 1 ? "Plans, in the order they ran" : "Plan",
      plans.length ? plans.map(planGraph) : noPlan,
    ),
    lambdas.length > 0 && section("lambdas", "Lambdas", lambdas.map(lambdaCard)),
    stages.length > 0 && section("timeline", "Timeline", timeline(stages, query.duration)),
  ];
  return { title: `Query ${id}`, tab: "/", isLive: isRunning, body };
}
