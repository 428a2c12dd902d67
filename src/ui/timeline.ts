import type { StageMetrics } from "../monitor/listener.js";
import { countText, timeText } from "../monitor/units.js";
import { type Content, type Html, html } from "./html.js";
import { stageClass } from "./plan-graph.js";

/** In percent, so that the shortest task can still be seen. */
const MIN_WIDTH = 0.4;

/** Up to six round times from 0. */
function ticksFor(duration: number): number[] {
  const power = 10 ** Math.floor(Math.log10(duration / 6));
  const step = power * ([1, 2, 5].find((factor) => 6 * factor * power >= duration) ?? 10);
  return Array.from({ length: Math.ceil((0.93 * duration) / step) }, (_, i) => i * step);
}

/** A lane for each stage, and then one for each thread with its tasks in their stages' colours. */
export function timeline(stages: readonly StageMetrics[], duration: number): Html {
  const percent = (time: number): number => (100 * time) / duration;
  const ticks = ticksFor(duration).map((time) => ({ time, x: `${percent(time).toFixed(2)}%` }));
  const grid = ticks.map(({ x }) => html`<line x1="${x}" x2="${x}" y2="100%"/>`);
  const bar = (stage: number, start: number, length: number, title: string): Html => {
    const [x, width] = [percent(start), Math.max(MIN_WIDTH, percent(length))].map((value) => `${value.toFixed(2)}%`);
    return html`<rect class="${stageClass(stage)}" x="${x}" width="${width}" y="7" height="16" rx="2"><title>${title}</title></rect>`;
  };
  const lane = (name: Content, taskCount: number, time: number, bars: Content): Html =>
    html`<tr><th scope="row">${name}</th><td class="figure">${countText(taskCount)}</td><td class="figure">${timeText(time)}</td>
      <td class="lane"><svg aria-hidden="true">${grid}${bars}</svg></td></tr>`;

  const stageLanes = stages.map(({ id, operators, taskCount, start, duration: length }) => {
    const steps = operators.join(" → ");
    const name = html`<span class="line" title="${steps}"><span class="stage ${stageClass(id)}">stage ${id}</span> ${steps}</span>`;
    return lane(name, taskCount, length, bar(id, start, length, `Stage ${id}: ${timeText(length)}`));
  });
  const tasks = stages.flatMap(({ id, tasks }) => tasks.map((task) => ({ ...task, stage: id })));
  const threads = [...new Set(tasks.map(({ thread }) => thread))].sort((a, b) => a - b);
  const threadLanes = threads.map((thread) => {
    const own = tasks.filter((task) => task.thread === thread);
    const busy = own.reduce((total, task) => total + task.duration, 0);
    const bars = own.map(({ stage, start, duration: length, rows }) =>
      bar(stage, start, length, `Stage ${stage}: ${countText(rows)} rows in ${timeText(length)}`),
    );
    return lane(thread === 0 ? "Main thread" : `Worker ${thread}`, own.length, busy, bars);
  });
  const axis = ticks.map(({ time, x }) => html`<text x="${x}" dx="4" y="19">${time === 0 ? 0 : timeText(time)}</text>`);
  const isCut = stages.some(({ taskCount, tasks }) => taskCount > tasks.length && tasks.length >= 1000);
  return html`<div class="panel"><table class="timeline" aria-label="Stages and threads">
    <thead><tr><th scope="col">Stage or thread</th><th scope="col" class="figure">Tasks</th><th scope="col" class="figure">Time</th>
      <td class="lane"><svg aria-hidden="true">${grid}${axis}</svg></td></tr></thead>
    <tbody>${stageLanes}</tbody><tbody class="threads">${threadLanes}</tbody>
  </table></div>${isCut && html`<p class="note">The threads show only the first 1,000 tasks of each stage.</p>`}`;
}
