const STAGE_HUES = [250, 150, 55, 310, 195, 15, 105, 280];

export const STAGE_COLOURS = STAGE_HUES.length;

const THEME = `
:root { color-scheme: light dark; --page: #f6f6f4; --panel: #fff; --inset: #f6f6f4; --text: #1d1f23; --muted: #5f6570;
  --rule: #e0e0dc; --edge: #9a9fa8; --accent: #c2410c; --link: #1a56c4; --ink: 0.46; --wash: 0.95; --paint: 0.66; }
@media (prefers-color-scheme: dark) {
  :root { --page: #131417; --panel: #1c1e22; --inset: #23262b; --text: #e8e8e6; --muted: #a0a5ae;
    --rule: #31343a; --edge: #6b717b; --accent: #fb923c; --link: #8ab4ff; --ink: 0.83; --wash: 0.3; --paint: 0.68; }
}
${STAGE_HUES.map((hue, i) => `.stage-${i} { --hue: ${hue}; }`).join("\n")}
.succeeded, .translated { --hue: 150; }
.running, .inlined { --hue: 250; }
.cancelled, .opaque, .spill { --hue: 70; }
.failed, .problem { --hue: 25; }
`;

const FRAME = `
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif; }
code, pre, .code { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; font-size: 12.5px; }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; border-radius: 3px; }
.skip { position: absolute; left: 8px; top: -48px; padding: 8px 12px; background: var(--panel); }
.skip:focus { top: 6px; }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 0 28px; min-height: 50px;
  padding: 0 max(20px, 50% - 600px); background: var(--panel); border-bottom: 1px solid var(--rule); }
.brand { display: flex; align-items: center; gap: 8px; font-size: 16px; font-weight: 700; line-height: 49px; }
.brand svg { width: 18px; fill: var(--accent); }
nav { display: flex; gap: 22px; }
nav a { padding: 14px 0 12px; border-bottom: 2px solid transparent; color: var(--muted); }
nav a[aria-current="page"] { border-color: var(--accent); color: var(--text); }
.app { margin-left: auto; color: var(--muted); overflow-wrap: anywhere; }
#offline { margin: 0; padding: 8px 20px; text-align: center; background: oklch(var(--wash) 0.05 70); }
main { padding: 24px max(20px, 50% - 600px) 48px; }
main:focus-visible { outline: none; }
h1 { display: flex; align-items: center; gap: 12px; margin: 0 0 16px; font-size: 22px; }
h2 { margin: 24px 0 8px; font-size: 15px; }
.count { margin-left: 4px; color: var(--muted); font-weight: 400; }
.panel { margin: 0; overflow-x: auto; background: var(--panel); border: 1px solid var(--rule); border-radius: 8px; }
.panel + .panel { margin-top: 12px; }
pre.panel, .empty { padding: 14px 16px; }
.muted, .note, .empty { color: var(--muted); }
.note { font-size: 12.5px; font-weight: 400; overflow-wrap: anywhere; }
.lambda p code { color: var(--accent); }
.problem { color: oklch(var(--ink) 0.15 var(--hue)); }
.line { display: block; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.badge, .stage { padding: 2px 8px; border-radius: 10px; font-size: 12px; font-weight: 500; white-space: nowrap;
  color: oklch(var(--ink) 0.11 var(--hue)); background: oklch(var(--wash) 0.04 var(--hue)); }
button, .button { display: block; padding: 5px 12px; font: inherit; color: inherit; white-space: nowrap; cursor: pointer;
  background: var(--panel); border: 1px solid var(--edge); border-radius: 6px; }
button:hover, .button:hover { border-color: var(--accent); text-decoration: none; }
progress { display: block; width: 100%; height: 6px; margin: 6px 0 3px; appearance: none; overflow: hidden;
  border: 0; border-radius: 3px; background: var(--rule); }
progress::-webkit-progress-bar { background: var(--rule); }
progress::-webkit-progress-value { background: var(--accent); }
progress::-moz-progress-bar { background: var(--accent); }
`;

const TABLES = `
table { width: 100%; border-collapse: collapse; }
th, td { padding: 9px 14px; text-align: left; font-weight: 400; }
thead th { color: var(--muted); font-size: 12.5px; white-space: nowrap; }
tbody tr { border-top: 1px solid var(--rule); }
.figure { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.subject { width: 100%; min-width: 220px; max-width: 0; overflow-wrap: anywhere; }
.subject .note { display: block; }
td.progress { white-space: nowrap; }
td.progress progress { min-width: 340px; }
.setting > * { vertical-align: baseline; }
.setting th { width: 39%; min-width: 220px; overflow-wrap: anywhere; }
.setting .code + .code { width: 19%; min-width: 120px; overflow-wrap: anywhere; }
.timeline th, .timeline td { padding-block: 0; }
.timeline th:first-child { width: 32%; min-width: 160px; max-width: 0; font-size: 12.5px; line-height: 28px; }
.timeline .figure { width: 0; font-size: 12.5px; }
.timeline .threads { border-top: 2px solid var(--edge); }
.lane { min-width: 360px; }
.lane svg { display: block; width: 100%; height: 30px; }
.lane line { stroke: var(--rule); }
.lane text { fill: var(--muted); font-size: 11.5px; }
.lane rect { fill: oklch(var(--paint) 0.14 var(--hue)); }
.threads rect { stroke: var(--panel); stroke-width: 0.5px; }
`;

const QUERY = `
.title { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: start; gap: 8px; margin-bottom: 14px; }
.title h1, .title p { margin: 0; }
.actions { display: flex; gap: 8px; }
.totals { display: flex; flex-wrap: wrap; gap: 10px 48px; padding: 12px 16px; }
.totals dt { color: var(--muted); font-size: 12.5px; }
.totals dd { margin: 0; font-size: 17px; font-weight: 600; font-variant-numeric: tabular-nums; }
.sql { max-height: 320px; }
.lambda { display: grid; grid-template-columns: 1fr 1fr; gap: 8px 28px; padding: 12px 16px 14px; }
.lambda h3 { grid-column: 1 / -1; display: flex; flex-wrap: wrap; align-items: baseline; gap: 10px; margin: 0; font-size: 14px; }
.lambda pre { padding: 8px 12px; background: var(--inset); border-radius: 6px; }
.lambda p { margin: 0 0 4px; overflow-wrap: anywhere; }
.became { position: relative; }
.became::before { content: "→"; position: absolute; left: -18px; color: var(--muted); }
@media (max-width: 700px) { .lambda { grid-template-columns: 1fr; } .became::before { content: none; } }
`;

/** An operator's first input is straight below it, and the others join that line from the right. */
const GRAPH = `
.graph { --width: 272px; --gap: 20px; padding: 14px 20px 20px; }
.leaves-1 { --width: min(720px, 100vw - 84px); }
.leaves-2 { --width: 540px; }
.leaves-3 { --width: 370px; }
.graph ul { display: flex; margin: 0; padding: 0; list-style: none; }
.graph > ul { width: max-content; margin: auto; }
.graph li { position: relative; }
.graph li:not(:last-child) { padding-right: var(--gap); }
.graph li:not(:last-child)::before { content: ""; position: absolute; top: 16px; left: 28px; width: 100%; border-top: 2px solid var(--edge); }
.edge { position: relative; height: 30px; margin-left: 28px; padding-left: 12px; border-left: 2px solid var(--edge);
  font-size: 12.5px; font-weight: 600; line-height: 30px; font-variant-numeric: tabular-nums; }
.graph li:first-child:not(:last-child) > .edge { height: 46px; padding-top: 16px; }
.graph li + li > .edge { margin-top: 16px; }
.graph li:first-child > .edge::before { content: ""; position: absolute; top: -6px; left: -6px;
  border: 5px solid transparent; border-block-width: 5px 8px; border-bottom-color: var(--edge); }
.operator { width: var(--width); padding: 7px 12px 8px; background: var(--inset); border: 1px solid var(--rule); border-radius: 6px; }
.operator:not(.between) { border-left: 4px solid oklch(var(--paint) 0.14 var(--hue)); }
.operator summary { display: flex; flex-wrap: wrap; align-items: baseline; gap: 1px 8px; cursor: pointer; }
.operator .stage { padding-block: 0; }
.operator code { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; width: 100%; overflow: hidden;
  overflow-wrap: anywhere; color: var(--muted); font-size: 12px; }
.operator [open] code { display: block; color: var(--text); }
.measures { display: flex; flex-wrap: wrap; gap: 0 12px; margin-left: auto; color: var(--muted); font-size: 12px; }
.graph:is(.leaves-3, .leaves-4) .measures, .scan .measures { order: 1; width: 100%; }
.measure strong { color: var(--text); }
.spill { color: oklch(var(--ink) 0.13 var(--hue)); }
.between { padding-block: 4px; background: none; border: 1px dashed var(--edge); }
.between code { width: auto; }
.between .measures:empty { display: none; }
`;

export const STYLE = THEME + FRAME + TABLES + QUERY + GRAPH;
