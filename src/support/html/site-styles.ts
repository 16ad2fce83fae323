/** The widths, in pixels, at which one drawing of a graph can give way to another. */
export const GRAPH_STEPS = [200, 250, 300, 350, 400, 500, 600, 700, 800, 900, 1000, 1100];

const GRAPH_CHOICES = GRAPH_STEPS.map(
  (step) => `@container (width < ${step}px) { .from-${step} { display: none; } }
@container (width >= ${step}px) { .below-${step} { display: none; } }`,
).join('\n');

/** For the server's own pages: navigation, forms, the overview and the gate. */
export const SITE_STYLES = `
.top nav { display: flex; gap: 1.5rem; align-self: stretch; }
.top nav a { display: flex; align-items: center; min-height: 2.75rem; margin-bottom: -1px; border-bottom: 2px solid transparent;
  color: var(--muted); font-size: 0.875rem; font-weight: 500; text-decoration: none; white-space: nowrap; }
.top nav a:hover, .top nav [aria-current=true] { color: var(--text); }
.top nav [aria-current=true] { border-color: var(--accent); }
.account { display: flex; align-items: center; gap: 0.75rem; margin-left: auto; padding: 0.4rem 0; }
.account button { height: 2rem; }
h1 code { font-size: 0.85em; font-weight: 500; }
strong { font-weight: 600; }
.search { display: flex; gap: 0.5rem; max-width: 100%; }
.search input, .search select { width: 15rem; }
.pager { display: flex; align-items: center; gap: 0.5rem; margin-top: 0.75rem; }
.pager span { margin-right: auto; }
.links { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.links a { white-space: nowrap; }
.links code { white-space: normal; }
.application strong a { margin-right: 0.3rem; color: var(--text); }
.application code { color: var(--muted); }
a:not(.card, .tabs a) > .mark::after { content: ' ›' / ''; }
a:hover > .mark { text-decoration: underline; }

.tabs { display: flex; flex-wrap: wrap; gap: 2px; padding: 3px; border: 1px solid var(--line); border-radius: var(--radius); background: var(--surface); }
.tabs a { padding: 0.3rem 0.8rem; border-radius: 7px; color: var(--muted); font-size: 0.875rem; text-decoration: none; }
.tabs .mark { padding: 0 0.45rem; font-size: 0.75rem; }
.tabs a:hover { color: var(--text); }
.tabs a[aria-current=true] { background: var(--accent-soft); color: var(--accent); font-weight: 600; }
.chip a { color: inherit; text-decoration: underline; }
.notice { margin: 1rem 0; font-size: 0.875rem; }
.notice ul { margin: 0; padding: 0; list-style: none; }
.notice pre, .steps pre, .badges pre { margin-bottom: 0; white-space: pre-wrap; }
.steps { margin: 0 0 1.5rem; padding: 0; list-style: none; }
.steps li { padding: 1rem 1.25rem; }
.steps li + li, .badges > * + * { border-top: 1px solid var(--line); }
.badges > * { padding: 1rem 1.25rem; }
.badges img { display: block; max-width: 100%; }
.badges details img { margin-top: 1.25rem; }
.filters { display: flex; flex-wrap: wrap; align-items: end; gap: 1rem; margin-bottom: 1rem; }
.filters label { flex: 1 1 11rem; min-width: 0; }
.filters :is(input, select) { width: 100%; }
.tallies { display: grid; grid-template-columns: repeat(4, 1fr); gap: 1rem; }
.tallies a { display: flex; flex-wrap: wrap; align-content: start; align-items: center; justify-content: space-between; gap: 0.25rem 0.5rem;
  padding: 0.9rem 1.1rem; color: inherit; text-decoration: none; }
.tallies a:hover { border-color: var(--line-strong); }
.tallies a[aria-current=true] { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); }
.tallies strong { font-size: 1.75rem; line-height: 1.2; letter-spacing: -0.02em; }
.tallies .muted { flex-basis: 100%; }

figure { margin: 0; }
figure + .card { margin-top: 1rem; }
.drawings { container-type: inline-size; padding: 0.75rem 0; }
.drawings ul { margin: 0; padding: 0 1rem; list-style: none; }
.drawings .mark { margin: 0.2rem 0; border-radius: 8px; white-space: normal; }
${GRAPH_CHOICES}
figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0.25rem 2rem; padding: 0.55rem 1rem;
  border-top: 1px solid var(--line); color: var(--muted); font-size: 0.8125rem; }
.graph { display: block; max-width: 100%; height: auto; margin: 0 auto; }
.graph text { text-anchor: middle; dominant-baseline: central; fill: var(--text); font-size: 13px; font-weight: 500; }
.graph .line { fill: none; stroke: var(--tone); stroke-width: 1.5; }
.graph .warn .line { stroke-dasharray: 6 4; }
.graph .neutral .line { stroke-dasharray: 2 4; }
.graph .head { fill: var(--tone); }
.graph .sign :is(circle, rect) { fill: var(--tone-soft); stroke: var(--tone); stroke-width: 1.25; }
.graph .sign text { fill: var(--tone); font-size: 11px; font-weight: 700; }
.graph .node rect { fill: var(--page); stroke: var(--line-strong); }
.graph .focus rect, .graph a:hover rect { fill: var(--accent-soft); stroke: var(--accent); }
.graph .focus text { font-weight: 700; }

.ask { display: grid; grid-template-columns: 1fr 1fr 14rem auto; align-items: end; gap: 1rem; }
.reasons { margin: 0; padding: 0; list-style: none; font-size: 0.875rem; }
.reasons li { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr); gap: 0.4rem 0.75rem; align-items: baseline; padding: 0.9rem 1rem; }
.reasons li + li { border-top: 1px solid var(--line); }
.reasons pre { margin: 0.6rem 0 0; white-space: pre-wrap; }
.matrix th { min-width: 8rem; max-width: 14rem; font-weight: 400; white-space: normal; }
.matrix th > a { margin-right: 0.25rem; text-decoration: none; }
.matrix tbody th { border-top: 1px solid var(--line); }
.matrix .axes th { font-weight: 600; vertical-align: bottom; }
.matrix .axes th + th { border-bottom: 1px solid var(--line); }
.matrix td, .matrix thead th:not([rowspan]) { border-left: 1px solid var(--line); }
.sign-in { display: grid; gap: 1rem; max-width: 26rem; margin: 6vh auto 0; padding: 2rem; }
.sign-in p { margin: 0; }
.sign-in code { display: block; }
.sign-in label .muted { font-weight: 400; }

@media (max-width: 48rem) {
  .tallies { grid-template-columns: 1fr 1fr; gap: 0.75rem; }
  .tallies a { flex-direction: column; align-items: start; justify-content: start; }
  .tallies .muted { flex-basis: auto; }
  .ask, .reasons li { grid-template-columns: minmax(0, 1fr); }
  .search, .search input { width: 100%; }
  .top nav { order: 1; flex-basis: 100%; }
}`;
