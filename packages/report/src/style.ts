/** Of the text in charts, in the units of their drawing. */
export const FONT_SIZE = 12;

/** The report's style sheet, on which the playground builds. It names no outside font or image. */
export const STYLE: string = `
:root {
  --ink: #1b1f24; --faint: #57606a; --rule: #c9d1d9; --wash: #f1f4f7; --accent: #0b5fa5;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
  color-scheme: light; print-color-adjust: exact;
}
* { box-sizing: border-box }
body {
  max-width: 62rem; margin: 0 auto; padding: 1.25rem 1rem 2rem; color: var(--ink); background: white;
  font: 1rem/1.45 system-ui, sans-serif; overflow-wrap: break-word;
}
h1 { margin: 0; font-size: 1.6rem }
.subject { margin: .1rem 0 1rem; color: var(--faint) }
h2 { margin: 2rem 0 .5rem; padding-bottom: .2rem; border-bottom: 1px solid var(--rule); font-size: 1.15rem }
h3 { margin: 0 0 .25rem; font-size: .95rem }
section > h3, main > h3 { margin-top: 1.25rem }
p { margin: .5rem 0 }
.conclusion { padding: .75rem 1rem; border-left: 4px solid var(--accent); background: var(--wash); font-size: 1.15rem }
.conclusion small { margin-top: .4rem; color: inherit; font-size: .9rem }
.doubt { padding: .5rem 1rem; border-left: 4px solid #b45309; background: #fff7e6; font-size: .9rem }
.note, figcaption { color: var(--faint); font-size: .85rem }
.columns { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: 1rem 2rem }
.columns > * { min-width: 0 }
.columns { margin: .75rem 0 }
.panels { grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr)); gap: .75rem 1.25rem }
.panels.four { grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)) }
.panels h3 { font-size: .85rem }
.whole { white-space: nowrap }
.tiles { display: flex; flex-wrap: wrap; gap: .5rem; margin: .5rem 0; padding: 0 }
.tiles li { flex: 1 1 9rem; max-width: 100%; display: flex; flex-direction: column; padding: .5rem .75rem; border: 1px solid var(--rule); border-radius: 6px; font-size: .85rem }
.tiles strong { margin-top: auto; font-size: 1.4rem }
small { display: block; color: var(--faint); font-size: .9em }
figure { margin: 0 }
figcaption { margin-top: .35rem }
figure svg { display: block; width: 100%; max-width: 30rem; height: auto; overflow: visible; font-size: ${FONT_SIZE}px }
.scroll { margin: .75rem 0; overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .5rem; border-bottom: 1px solid var(--wash); text-align: right; vertical-align: top }
.prose :is(th, td) { text-align: left }
thead th { border-color: var(--rule); vertical-align: bottom }
tbody th { font-weight: normal }
th:first-child { padding-left: 0; text-align: left }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: .15rem 1rem; font-size: .875rem }
dt { color: var(--faint) }
dd { margin: 0 }
pre, code { font: .8rem/1.45 var(--mono) }
pre { padding: .75rem; background: var(--wash); white-space: pre-wrap; overflow-wrap: anywhere }
.command { user-select: all }
.command span { display: inline-block; max-width: 100%; vertical-align: top }
@media screen and (max-width: 36rem) {
  body { padding-inline: .75rem }
  .conclusion { padding-inline: .6rem; font-size: 1rem }
  table { font-size: .72rem }
  th, td { padding: .25rem 0 .25rem .4rem }
  .wide, .wide :is(tbody, tr, th) { display: block; font-size: .8rem }
  .wide thead, .wide td:empty { display: none }
  .wide tr { padding: .35rem 0; border-bottom: 1px solid var(--rule) }
  .wide tbody th { padding: 0; border: 0; font-weight: 600 }
  .wide td { display: flow-root; padding: 0; border: 0 }
  .wide.figures td::before { content: attr(data-title); float: left; max-width: 100%; color: var(--faint); text-align: left; overflow-wrap: anywhere }
}
@page { margin: 15mm }
@media print {
  :root { font-size: 10pt }
  body { max-width: none; padding: 0 }
  h2, h3 { break-after: avoid }
  figure, tr, .provenance, .tiles, p, .columns > * { break-inside: avoid }
  section > p:first-of-type:not(:last-child) { break-after: avoid }
  small { font-size: .8em }
  .scroll + .note { break-before: avoid }
  .columns { grid-template-columns: 1fr 1fr }
  .panels { grid-template-columns: 1fr 1fr 1fr }
  .panels.four { grid-template-columns: 1fr 1fr }
  .scroll { overflow: visible }
}
`;
