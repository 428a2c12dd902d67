import type { OperatorMetrics } from "../monitor/listener.js";
import { bytesText, countText, timeText } from "../monitor/units.js";
import { type Content, type Html, html } from "./html.js";
import { STAGE_COLOURS } from "./style.js";

export function operatorsIn(plan: OperatorMetrics): OperatorMetrics[] {
  return [plan, ...plan.children.flatMap(operatorsIn)];
}

export function stageClass(id: number): string {
  return `stage-${(id - 1) % STAGE_COLOURS}`;
}

function figuresOf(operator: OperatorMetrics, above: OperatorMetrics | undefined): Content {
  const { time, loopTime, bytesRead, rowGroups, spilledBytes, method, children, stage } = operator;
  const isShared = [above, children[0]].some((neighbour) => neighbour?.stage === stage);
  const figures: [string, string | false | undefined][] = [
    [isShared ? "shared loop" : "loop", loopTime !== undefined && timeText(loopTime)],
    [children.length === 0 ? "reading" : "own time", time !== undefined && timeText(time)],
    ["read", bytesRead !== undefined && bytesText(bytesRead)],
    ["row groups skipped", rowGroups && `${rowGroups.skipped} of ${rowGroups.total}`],
    ["method", method],
    ["spilled", spilledBytes !== undefined && bytesText(spilledBytes)],
  ];
  return figures.map(
    ([name, value]) =>
      value &&
      html`<span class="${name === "spilled" ? "spill" : "measure"}">${name} <strong>${value}</strong></span> `,
  );
}

/** The list's nesting is the graph: each operator stands above those that it reads. */
function node(operator: OperatorMetrics, above?: OperatorMetrics): Html {
  const { name, stage, rows, children } = operator;
  const detail = operator.detail.replace(/^\((.*)\)$/s, name === "HashAggregate" ? "$1" : "$&");
  const heading = html`<b>${name}</b> ${stage !== undefined && html`<span class="stage">stage ${stage}</span> `}`;
  return html`<li>
    <div class="edge">${rows !== undefined && `${countText(rows)} ${rows === 1 ? "row" : "rows"}`}</div>
    <div class="operator ${stage === undefined ? "between" : stageClass(stage)} ${operator.bytesRead !== undefined && "scan"}">
      <details><summary>${heading}<span class="measures">${figuresOf(operator, above)}</span><code>${detail}</code></summary></details>
    </div>
    ${children.length > 0 && html`<ul>${children.map((child) => node(child, operator))}</ul>`}
  </li>`;
}

export function planGraph(plan: OperatorMetrics): Html {
  const leaves = operatorsIn(plan).filter(({ children }) => children.length === 0).length;
  return html`<div class="panel graph leaves-${Math.min(leaves, 4)}" role="group" aria-label="Plan" tabindex="0"><ul>${node(plan)}</ul></div>`;
}
