export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f5f6f8; --rule: #d9dde3; --ink: #1d2129; --faint: #667080;
  --keyword: #a0269c; --string: #1c7a3d; --number: #a35b00; --variable: #0b5fb3; --regex: #b92b27;
  --hovered: #fff0b3; --selected: #cde3ff;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #15181d; --panel: #1d2128; --rule: #333a45; --ink: #dde2ea; --faint: #8e99a9;
    --keyword: #e08fe0; --string: #86d19b; --number: #eab26a; --variable: #7dbcff; --regex: #ff918a;
    --hovered: #544716; --selected: #1f3f68;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; height: 100vh; display: grid; grid-template-rows: auto minmax(0, 1fr) 9.5rem;
  background: var(--paper); color: var(--ink); font: 14px/1.5 system-ui, sans-serif;
}
header, footer, h2 { background: var(--panel); padding: 0.5rem 1rem; }
header { display: flex; flex-wrap: wrap; gap: 0.3rem 1rem; align-items: baseline; }
h1 { font-size: 1rem; margin: 0 auto 0 0; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 0.8rem; color: var(--faint); border-block: 1px solid var(--rule); padding-block: 0.2rem; }
main { display: grid; grid-template-columns: minmax(0, 4fr) minmax(0, 5fr); }
section { display: grid; grid-template-rows: auto minmax(0, 1fr); min-height: 0; }
section + section { border-left: 1px solid var(--rule); }
@media (max-width: 720px) {
  main { grid-template: repeat(2, minmax(0, 1fr)) / minmax(0, 1fr); }
}
.code, code { font: 13px/1.55 ui-monospace, Menlo, Consolas, monospace; }
.code { overflow: auto; padding: 0.4rem 0; tab-size: 4; }
.line { white-space: pre-wrap; overflow-wrap: anywhere; padding: 0 0.5rem 0 calc(3.6rem + 8ch); text-indent: -8ch; position: relative; min-height: 1.55em; }
.line::before { content: attr(data-line); position: absolute; left: 0; width: 2.8rem; text-indent: 0; text-align: right; color: var(--faint); }
[data-item] { cursor: pointer; }
.keyword { color: var(--keyword); }
.string { color: var(--string); }
.number { color: var(--number); }
.variable { color: var(--variable); }
.regex { color: var(--regex); }
.comment, .place { color: var(--faint); }
.cell { text-decoration: underline 2px dotted var(--regex); text-underline-offset: 3px; }
.selected { background: var(--selected); }
.hovered { background: var(--hovered); }
footer { border-top: 1px solid var(--rule); overflow: auto; }
footer p { margin: 0 0 0.3rem; }
footer p > * { margin-right: 0.7rem; }
footer p + p { opacity: 0.8; }
.badge { border: 1px solid; border-radius: 1em; padding: 0 0.6em; font-size: 0.85em; white-space: nowrap; }
.badge.list { color: var(--string); }
.badge.scalar, .badge.boolean { color: var(--variable); }
.badge.void { color: var(--faint); }
.badge.caller { color: var(--keyword); }
`;
