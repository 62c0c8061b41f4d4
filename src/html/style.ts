/** The one style sheet of the explorer and the route debugger. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f4f5f8, #12151b); --card: light-dark(#fff, #1b2029); --soft: light-dark(#eef0f5, #262d3a);
  --line: light-dark(#dde1ea, #333c4c); --text: light-dark(#1b2230, #e6e9f0); --faint: light-dark(#596379, #9da8bd);
  --accent: light-dark(#2453c9, #8fb0ff); --good: light-dark(#136c43, #6fd6a2); --bad: light-dark(#b4232a, #ff9a9a);
  --warn: light-dark(#8a5200, #f0c070); --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
main:focus-visible { outline: none; }
code, pre, h1, textarea { font-family: var(--mono); }
code, pre { font-size: 13px; }
pre { margin: 6px 0 0; white-space: pre-wrap; }
h1 { margin: 0 0 8px; font-size: 21px; line-height: 1.3; }
h2 { margin: 0 0 10px; color: var(--faint); font-size: 12px; letter-spacing: .07em; text-transform: uppercase; }
h3 { margin: 0 0 6px; font-size: 15px; } h3 .hint { margin-left: 4px; font-weight: 400; }
summary { cursor: pointer; }

.bar { display: flex; flex-wrap: wrap; gap: 8px 24px; justify-content: space-between; align-items: baseline;
  padding: 10px max(16px, 50% - 584px); background: var(--card); border-bottom: 1px solid var(--line); }
.bar summary { color: var(--accent); text-align: right; }
.bar form { display: flex; flex-wrap: wrap; gap: 0 8px; align-items: end; margin-top: 8px; }
.bar .field { flex: 1 1 220px; }
.bar form p { flex-basis: 100%; }
.bar button { margin-bottom: 10px; }
main { max-width: 1200px; margin: auto; padding: 22px 16px 48px; }
.columns { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: 16px; align-items: start; }
.column { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
.card { padding: 16px; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.tags { display: flex; flex-wrap: wrap; gap: 6px; margin: 0 0 16px; }
.tag { padding: 1px 9px; border: 1px solid var(--line); border-radius: 99px; background: var(--card); font-size: 13px; white-space: nowrap; }
.tags .tag { white-space: normal; }
.notice { margin: 0 0 16px; padding: 10px 14px; border-left: 4px solid var(--warn); border-radius: 6px; background: var(--card); }
.faint, .hint { color: var(--faint); }
.hint, .error { margin: 2px 0 0; font-size: 13px; }
.warn { color: var(--warn); } .good { color: var(--good); } .bad, .error { color: var(--bad); }
.method { font: 600 12px var(--mono); color: var(--good); white-space: nowrap; }
.method.POST { color: var(--accent); } .method.PUT, .method.PATCH { color: var(--warn); } .method.DELETE { color: var(--bad); }

dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 5px 18px; margin: 0; }
dt { color: var(--faint); } dd { margin: 0; white-space: pre-wrap; } dd pre { margin: 0; }
dl > .wide { grid-column: 1 / -1; white-space: normal; }
.links { font-size: 14px; } .links dt { color: inherit; font-weight: 600; } .links dd { white-space: normal; } .links .hint { margin: -2px 0 0; }
.items { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(270px, 100%), 1fr)); gap: 12px; }
.item { padding: 12px; border: 1px solid var(--line); border-radius: 8px; font-size: 14px; }
.item dl { gap: 1px 14px; }
.item > details, .item > section { margin-top: 8px; }
.item > details > summary { color: var(--faint); font-size: 13px; }
.item .card { margin-top: 8px; padding: 0; border: 0; }

form + form { margin-top: 16px; padding-top: 16px; border-top: 1px solid var(--line); }
.fields { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(190px, 100%), 1fr)); gap: 0 12px; }
.fields > details, .field:has(textarea) { grid-column: 1 / -1; } .fields > details { margin-bottom: 10px; font-size: 13px; }
.field { margin: 0 0 10px; } form > h3 + .hint { margin: -4px 0 10px; }
label { display: block; font-size: 13px; font-weight: 600; }
label span { font-weight: 400; }
input, select, textarea, button { font: inherit; color: inherit; border: 1px solid var(--line); border-radius: 6px; }
input:not([type=checkbox]), select, textarea { width: 100%; padding: 6px 9px; background: var(--page); }
input[type=checkbox] { width: 18px; height: 18px; margin: 4px 0 0; }
[aria-invalid=true] { border-color: var(--bad); }
button { padding: 6px 16px; border-color: transparent; background: var(--accent); color: var(--card); font-weight: 600; cursor: pointer; }
button.danger { background: var(--bad); } button.quiet { background: var(--soft); color: inherit; }
form[aria-busy=true] button { opacity: .6; }
.result:not(:empty) { margin-top: 12px; padding: 10px 12px; border-radius: 6px; background: var(--soft); font-size: 14px; }
.result p { margin: 0; }

.scroll { overflow-x: auto; padding: 4px 8px; }
table { width: 100%; border-collapse: collapse; font-size: 14px; overflow-wrap: normal; }
th, td { padding: 7px 8px; text-align: left; vertical-align: baseline; }
th { color: var(--faint); font-size: 12px; } td { border-top: 1px solid var(--line); }
@media (max-width: 800px) { .columns { grid-template-columns: minmax(0, 1fr); } h1 { font-size: 17px; } }
`;
