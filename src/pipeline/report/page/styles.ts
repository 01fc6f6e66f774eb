export const STYLES = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --text: #1b1f27; --muted: #5b6472; --line: #dfe3e9; --accent: #2453c9;
  --good: #14693a; --good-soft: #e3f5ea; --warn: #7d4e00; --warn-soft: #fdf1d6; --bad: #ad2118; --bad-soft: #fde7e5; }
@media (prefers-color-scheme: dark) { :root { --page: #12151b; --card: #1b2029; --text: #e7eaf0; --muted: #a0a9b8; --line: #323a48; --accent: #8fb1ff;
  --good: #7bdba2; --good-soft: #14301f; --warn: #f3c969; --warn-soft: #382c10; --bad: #ff9d94; --bad-soft: #3f1a17; } }
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 68rem; margin: auto; padding: 2rem 1rem 4rem; }
h1 { margin: 0; font-size: clamp(1.15rem, 4vw, 1.6rem); line-height: 1.25; } h2 { margin: 2rem 0 .75rem; font-size: 1.15rem; }
a, .link { color: var(--accent); } :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
button, input, select { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--line); border-radius: 6px; padding: .4rem .75rem; }
button { cursor: pointer; } button.link { border: 0; padding: 0; background: none; text-decoration: underline; }
pre { margin: .5rem 0; padding: .75rem; background: var(--page); border-radius: 6px; font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
.eyebrow { margin: 0; color: var(--muted); font-size: .8rem; font-weight: 600; letter-spacing: .06em; text-transform: uppercase; }
.muted, .zero, .notes { color: var(--muted); } p.muted { margin: .4rem 0; font-size: .9rem; } .notes { padding-left: 1.2rem; }
.card, .tiles li { background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.good { --tone: var(--good); --soft: var(--good-soft); } .warn { --tone: var(--warn); --soft: var(--warn-soft); } .bad { --tone: var(--bad); --soft: var(--bad-soft); }
.verdict { margin: 1.25rem 0 .75rem; padding: 1rem 1.25rem; background: var(--soft); border-color: transparent; }
.verdict h2 { margin: 0; color: var(--tone); font-size: 1.3rem; } .verdict p { margin: .2rem 0 0; } .calm { margin: 0; padding: .8rem 1.25rem; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .75rem; margin: 0 0 .75rem; padding: 0; list-style: none; }
.tiles li { padding: .75rem 1.25rem; } .tiles strong { display: block; color: var(--tone, inherit); font-size: clamp(1.2rem, 4vw, 1.6rem); } .tiles span { color: var(--muted); font-size: .9rem; }
table { border-collapse: collapse; }
.counts { width: 100%; font-variant-numeric: tabular-nums; } .counts :is(th, td) { padding: .45rem 1.25rem; text-align: right; white-space: nowrap; }
.counts tbody tr { border-top: 1px solid var(--line); } .counts thead th { color: var(--muted); font-size: .85rem; }
.counts tr > :is(:first-child, :last-child) { text-align: left; } .counts td:last-child { width: 100%; color: var(--muted); white-space: normal; }
@media (max-width: 52rem) { .counts, .counts tbody { display: block; } .counts thead, .counts :is(td.zero, td:empty) { display: none; }
  .counts tbody tr { display: flex; flex-wrap: wrap; gap: 0 1rem; padding: .6rem 1.25rem; } .counts tbody tr:first-child { border: 0; }
  .counts :is(th, td) { padding: 0; white-space: normal; } .counts th { width: 100%; } .counts td[data-label]::before { content: attr(data-label) ' '; color: var(--muted); } }
.card + .cause { margin-top: .5rem; } .cause h3 { margin: 1rem 0 .25rem; font-size: .95rem; } .cause h3 + ul { margin-top: 0; } button.link { text-align: left; }
.cause { margin-bottom: .5rem; padding: .7rem 1.25rem; } .cause summary { cursor: pointer; font-weight: 500; } .cause summary .badge { margin-right: .6rem; }
.cause ul { padding-left: 1.2rem; } .cause li span { color: var(--muted); }
.badge { display: inline-block; padding: .05rem .55rem; border-radius: 1rem; background: var(--soft, var(--page)); color: var(--tone, var(--muted)); font-size: .8rem; font-weight: 600; white-space: nowrap; }
.controls { display: flex; flex-wrap: wrap; gap: .75rem; } .controls label { display: grid; gap: .15rem; color: var(--muted); font-size: .85rem; }
.controls :is(input, select) { color: var(--text); font-size: 15px; min-width: 0; height: 2.4rem; } .controls select { width: 100%; text-overflow: ellipsis; } .controls label { flex: 0 1 10rem; min-width: 0; } .controls .grow { flex: 1 1 14rem; }
#list { margin: 0 0 .75rem; padding: 0; list-style: none; } #list:empty { display: none; } #list li + li { border-top: 1px solid var(--line); }
#list button { display: flex; flex-wrap: wrap; gap: .2rem .6rem; align-items: baseline; width: 100%; padding: .55rem 1.25rem; border: 0; background: none; text-align: left; }
#list button:hover { background: var(--page); } #list .muted { flex: 1 1 9rem; font-size: .85rem; }
dialog { width: min(84rem, 100vw - 1.5rem); max-width: none; height: calc(100dvh - 1.5rem); max-height: none; padding: 1.25rem; border: 1px solid var(--line); border-radius: 12px; background: var(--page); color: inherit; }
dialog::backdrop { background: #0009; } dialog h2 { margin: 0; font-size: 1.3rem; } dialog header { display: flex; gap: 1rem; justify-content: space-between; align-items: start; }
dialog header button { flex: none; } .note { margin: .5rem 0; padding: .5rem 1rem; border-radius: 8px; background: var(--soft, var(--card)); }
.switches { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; margin: .75rem 0; font-size: .9rem; }
.sides { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 22rem), 1fr)); gap: .75rem; } .sides > section { min-width: 0; padding: 1rem 1.25rem; overflow-x: auto; }
.sides dl.fields { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: .1rem 1rem; padding-top: .75rem; border-top: 1px solid var(--line); font-size: .85rem; } .fields dt { color: var(--muted); } .fields dd { margin: 0; } .fields img { max-width: 100%; max-height: 6rem; border-radius: 6px; }
.body img { max-width: 100%; max-height: 15rem; border-radius: 6px; } .body figure { margin: 1rem 0; } .body figcaption, .body footer { color: var(--muted); font-size: .85rem; }
.body table { display: block; max-width: 100%; overflow-x: auto; } .body :is(td, th) { overflow-wrap: normal; padding: .25rem .6rem; border: 1px solid var(--line); text-align: left; } .body blockquote { margin: 1rem 0 .25rem; padding-left: 1rem; border-left: 3px solid var(--line); }
.body :is(h1, h2, h3, h4) { margin: 1rem 0 .4rem; font-size: 1.1rem; } .body.lines { white-space: pre-line; }
.body .row { display: flex; flex-wrap: wrap; gap: 0 1rem; } .body .row > * { flex: 1 1 8rem; min-width: 0; } .body .row > figcaption { flex-basis: 100%; }
.placeholder { display: inline-block; padding: .4rem .7rem; border: 1px dashed var(--muted); border-radius: 6px; color: var(--muted); font-size: .85rem; }
mark { padding: 0 .1em; border-radius: 3px; background: var(--bad-soft); color: var(--bad); text-decoration: underline wavy; } .lost { outline: 2px solid var(--bad); outline-offset: 2px; }
`
