const PANELS = `
.panel { margin-bottom: 1rem; padding: 0 1.25rem 0.75rem; scroll-margin-top: 1rem; }
.panel:target { border-color: var(--accent); }
.panel > header { display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem 0.75rem; margin: 0 -1.25rem 0.75rem;
  padding: 0.8rem 1.25rem; border-bottom: 1px solid var(--line); }
.panel > header h3 { margin-right: auto; }
.panel-aside { color: var(--muted); font-size: 0.8125rem; }
.panel pre { margin: 0.35rem 0 0.5rem; white-space: pre-wrap; }
.panel > .card { margin: -0.75rem -1.25rem; border: 0; background: none; }
.panel th, .panel td { padding: 0.4rem 1.25rem; }
.usage table { table-layout: fixed; }
.usage .panel th:first-child { width: 10.5rem; }
.usage .panel th:last-child { width: 40%; }
.usage .scroll td { padding-block: 0.3rem; }
.question { flex-wrap: wrap; }
.user { display: inline-block; margin-right: 0.75rem; }
.finding { display: grid; grid-template-columns: 7.5rem minmax(0, 1fr); margin: 0.75rem 0; }
.finding p { margin: 0.15rem 0; }
.given { margin: 0.5rem 0; padding: 0; list-style: none; font-size: 0.875rem; }
.given b { display: inline-block; min-width: 2.75rem; color: var(--muted); font-weight: 600; }
.caption { margin: 0.9rem 0 0.25rem; color: var(--muted); font-size: 0.75rem; font-weight: 600; }
.as-written { white-space: pre-wrap; }
.disclosure > summary { margin: 0.5rem 0; color: var(--accent); font-size: 0.875rem; }
.wanted { --tone: var(--accent); --tone-soft: var(--accent-soft); }`;

const DIFFS = `
.diff { margin: 0.6rem 0; border: 1px solid var(--line); border-radius: 8px; overflow: hidden; }
.diff > p { margin: 0; padding: 0.4rem 0.75rem; font-size: 0.8125rem; }
.diff > p code { margin-right: 0.5rem; font-weight: 700; }
.diff-side { display: flex; align-items: baseline; gap: 0.25rem 1rem; padding: 0.3rem 0.75rem; background: var(--tone-soft); }
.diff-side code { white-space: pre-wrap; }
.compare { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) auto; align-items: end; gap: 0.75rem 1rem; margin-bottom: 1rem; }
.compare select { width: 100%; }
.compare .links { grid-column: 1 / -1; font-size: 0.875rem; }
.compare .links a { white-space: normal; }
.diff-word { flex: none; width: 5rem; color: var(--tone); font-size: 0.75rem; font-weight: 600; }`;

const DOCUMENTATION = `
.manual { display: grid; grid-template-columns: 17rem minmax(0, 1fr); gap: 1.5rem; align-items: start; }
.contents { position: sticky; top: 1rem; max-height: calc(100vh - 2rem); overflow-y: auto; font-size: 0.8125rem; }
.contents ul { margin: 0; padding: 0; list-style: none; }
.contents p { margin: 0.9rem 0 0.2rem; }
.contents p:first-child { margin-top: 0.25rem; }
.contents p code { font-size: 0.75rem; font-weight: 700; }
.contents a { display: block; padding: 0.15rem 0.75rem; border-left: 2px solid var(--line); color: var(--muted);
  text-decoration: none; outline-offset: -2px; }
.usage .contents a { padding-block: 0.3rem; }
.contents a:hover { border-color: var(--accent); color: var(--accent); }
.part { margin: 1rem 0 0.5rem; }
.part-top { display: grid; grid-template-columns: minmax(0, 1fr) calc((100% - 7.25rem) * 0.45 + 0.5rem); margin-bottom: 0.25rem; align-items: baseline; }
.part-top h4 { font-size: 0.8125rem; }
.part-top span { color: var(--muted); font-size: 0.75rem; font-weight: 600; }
.lines { border-radius: 8px; background: var(--sunken); overflow: hidden; }
.block { display: grid; grid-template-columns: 5.25rem minmax(0, 1fr); padding: 0.4rem 0; }
.block + .block { border-top: 1px solid var(--line); }
.block > span { padding-left: 0.75rem; color: var(--muted); font-size: 0.75rem; font-weight: 600; line-height: 1.3rem; }
.line { display: grid; grid-template-columns: minmax(0, 11fr) minmax(0, 9fr); gap: 0 1rem; padding: 0 0.5rem; line-height: 1.3rem; }
.line:hover { background: var(--accent-soft); }
.line code { white-space: pre-wrap; }
.line > span { color: var(--muted); font-size: 0.8125rem; }
.line b { color: var(--accent); font-weight: 400; }
.line.absent code, .line.absent b { color: var(--muted); font-style: italic; }
@media (max-width: 40rem) {
  .usage .panel td:last-child { grid-column: 1 / -1; }
  .usage .unseen { position: static; clip-path: none; color: var(--muted); }
}
@media (max-width: 56rem) {
  .manual, .block, .line, .compare { grid-template-columns: minmax(0, 1fr); }
  .contents { position: static; max-height: 16rem; }
  .line > span { padding-left: 2rem; }
  .part-top span { display: none; }
  .line { padding-left: 0.75rem; }
  .finding { grid-template-columns: minmax(0, 1fr); gap: 0.4rem; }
  .diff-side { flex-wrap: wrap; }
}`;

export const VIEW_STYLES = PANELS + DIFFS + DOCUMENTATION;
