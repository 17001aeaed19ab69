export const STYLE = `
:root { color-scheme: light dark; --back: #fafaf9; --ink: #1c1f24; --dim: #626a75; --line: #e0e2e6; --accent: #2f6fdb; --tile: 80%; --group: 93%; }
@media (prefers-color-scheme: dark) {
  :root { --back: #15171b; --ink: #e8eaed; --dim: #9aa3ae; --line: #2c3037; --accent: #6ea3ff; --tile: 31%; --group: 17%; }
}
* { box-sizing: border-box; }
body { margin: 0; display: grid; grid-template-columns: 340px minmax(0, 1fr); background: var(--back); color: var(--ink); font: 14px/1.45 system-ui, sans-serif; }
nav { position: sticky; top: 0; height: 100vh; overflow: auto; padding: 20px 12px; border-right: 1px solid var(--line); }
h1 { margin: 0 8px; font-size: 20px; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 18px; overflow-wrap: anywhere; }
h3 { margin: 24px 0 6px; color: var(--dim); font-size: 12px; letter-spacing: .05em; text-transform: uppercase; }
nav h3 { margin-left: 8px; }
label { position: relative; display: flex; justify-content: space-between; gap: 10px; padding: 6px 8px; border-radius: 6px; cursor: pointer; font-size: 13px; overflow-wrap: anywhere; }
label:hover { background: var(--line); }
label:has(:checked) { background: color-mix(in srgb, var(--accent) 18%, transparent); }
label:has(:focus-visible) { outline: 2px solid var(--accent); }
label input { position: absolute; opacity: 0; }
small, p, th { color: var(--dim); }
label small { white-space: nowrap; font-size: 12px; }
section { display: none; padding: 22px 24px 40px; }
p { margin: 2px 0 14px; }
.map { position: relative; height: min(620px, 72vh); min-height: 360px; }
.map div { position: absolute; }
.tile, .group { overflow: hidden; container-type: size; border: 1px solid var(--back); border-radius: 4px; font-size: 12px; line-height: 1.3; }
.tile { background: hsl(var(--hue) 52% var(--tile)); }
.tile:hover { outline: 2px solid var(--ink); outline-offset: -2px; }
.group { background: hsl(var(--hue) 35% var(--group)); }
.inside { inset: 20px 2px 2px; }
.map span { display: block; overflow: hidden; padding: 0 5px; text-overflow: ellipsis; white-space: nowrap; }
.map span:first-child { padding-top: 3px; }
.group > span { font-weight: 600; }
.tile .bytes { opacity: .72; font-size: 11px; }
@container (width < 36px) or (height < 19px) { .tile > span { display: none; } }
@container (height < 34px) { .tile > .bytes { display: none; } }
.tables { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 0 36px; align-items: start; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 14px; border-bottom: 1px solid var(--line); font-weight: 400; text-align: right; white-space: nowrap; }
tr > :first-child, td.code { padding-left: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
code { font: 12px ui-monospace, monospace; }
td.bar { width: 20%; }
td.bar div { height: 8px; border-radius: 2px; background: var(--accent); }
@media (max-width: 800px) { body { display: block; } nav { position: static; height: auto; border: 0; } }
`;
