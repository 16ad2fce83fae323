import { SITE_STYLES } from './site-styles';
import { VIEW_STYLES } from './view-styles';

/** Each colour of text has a contrast of 4.5 or more on each ground. A tone's class sets --tone and --tone-soft. */
const COLOURS = `
:root {
  color-scheme: light dark;
  --page: #f7f7f9; --surface: #fff; --sunken: #f2f3f6; --line: #e2e4ea; --line-strong: #858b9b;
  --text: #1a1d27; --muted: #5a6072; --accent: #4543c9; --accent-soft: #eeeefd; --on-accent: #fff;
  --good: #0d6b3f; --good-soft: #e4f5eb; --bad: #b3202c; --bad-soft: #fdebec; --warn: #805200; --warn-soft: #fdf2d7;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'Liberation Mono', monospace; --radius: 10px;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1117; --surface: #171a22; --sunken: #1f232d; --line: #2b303c; --line-strong: #737b8e;
    --text: #e8eaf0; --muted: #a0a7b8; --accent: #a7a9ff; --accent-soft: #25274a; --on-accent: #12132b;
    --good: #66d69c; --good-soft: #132e22; --bad: #ff959b; --bad-soft: #3a1a1f; --warn: #f0c260; --warn-soft: #342a12;
  }
}
.good { --tone: var(--good); --tone-soft: var(--good-soft); }
.bad { --tone: var(--bad); --tone-soft: var(--bad-soft); }
.warn { --tone: var(--warn); --tone-soft: var(--warn-soft); }
.neutral { --tone: var(--muted); --tone-soft: var(--sunken); }`;

const ELEMENTS = `
*, ::before, ::after { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere;
  font: 0.9375rem/1.55 Inter, system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif; }
h1, h2, h3, h4 { margin: 0; line-height: 1.25; font-weight: 650; }
h1 { font-size: 1.75rem; letter-spacing: -0.02em; }
h2 { font-size: 1.125rem; letter-spacing: -0.01em; }
h3, h4 { font-size: 1rem; }
p { margin: 0.5rem 0; }
a { color: var(--accent); text-underline-offset: 0.2em; text-decoration-thickness: 1px; }
h1 a { color: inherit; }
td a, h1 a, .above a, .facts a { text-decoration: none; }
td a:hover, h1 a:hover, .above a:hover, .facts a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
code, pre { font-family: var(--mono); font-size: 0.8125rem; }
pre { margin: 0.75rem 0; padding: 0.875rem 1rem; background: var(--sunken); border-radius: 8px; overflow-x: auto; }
time { white-space: nowrap; font-variant-numeric: tabular-nums; }
td time { color: var(--muted); font-size: 0.8125rem; }
summary { cursor: pointer; }
table { width: 100%; border-collapse: collapse; font-size: 0.875rem; }
th, td { padding: 0.65rem clamp(0.6rem, 2vw, 1rem); text-align: left; vertical-align: baseline; }
th { color: var(--muted); font-size: 0.75rem; font-weight: 600; white-space: nowrap; }
td { border-top: 1px solid var(--line); }
.scroll td { min-width: 6.75rem; }
label { display: grid; gap: 0.3rem; font-size: 0.8125rem; font-weight: 600; }
input, select, button, .button { height: 2.375rem; min-width: 0; padding: 0 0.8rem; border: 1px solid var(--line-strong);
  border-radius: 8px; background: var(--surface); color: var(--text); font: inherit; font-size: 0.875rem; font-weight: 400; }
::placeholder { color: var(--muted); }
button, .button { display: inline-flex; align-items: center; justify-content: center; font-weight: 600;
  white-space: nowrap; text-decoration: none; cursor: pointer; flex: none; }
button:hover, .button:hover { background: var(--sunken); }
.primary, button.primary:hover, .button.primary:hover { background: var(--accent); border-color: var(--accent); color: var(--on-accent); }`;

const FRAME = `
.skip { position: absolute; left: 1rem; top: -4rem; padding: 0.5rem 1rem; background: var(--surface); z-index: 1; }
.skip:focus { top: 0.5rem; }
.top { background: var(--surface); border-bottom: 1px solid var(--line); }
.top > div, main { max-width: 76rem; margin: 0 auto; padding: 0 clamp(1rem, 3vw, 2rem); }
.top > div { display: flex; flex-wrap: wrap; align-items: center; gap: 0 2rem; min-height: 3.5rem; }
.wordmark { display: flex; align-items: center; gap: 0.45rem; min-height: 3rem; color: var(--text); font-size: 1.0625rem;
  font-weight: 700; letter-spacing: -0.02em; text-decoration: none; }
.wordmark svg { width: 1.75rem; height: 1.75rem; }
main { padding-block: 2.25rem 4rem; }
main:focus-visible { outline: none; }
main > section { margin-top: 2.25rem; scroll-margin-top: 1rem; }`;

const COMPONENTS = `
.heading, .section-top { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 0.75rem 2rem; }
.heading { margin-bottom: 1.5rem; }
.heading > :first-child { flex: 1 1 24rem; }
.section-top { margin-bottom: 0.75rem; }
.above { margin: 0 0 0.35rem; color: var(--muted); font-size: 0.8125rem; }
.lead { margin: 0.4rem 0 0; max-width: 52rem; color: var(--muted); }
.actions { display: flex; max-width: 100%; flex-wrap: wrap; align-items: center; gap: 0.5rem; }
.actions .button { height: auto; min-height: 2.375rem; max-width: 100%; white-space: normal; }
.muted { color: var(--muted); }
.small { font-size: 0.8125rem; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
.card { background: var(--surface); border: 1px solid var(--line); border-radius: var(--radius); }
.padded { padding: 1.25rem; }
.scroll { position: relative; overflow-x: auto; }
.mark { display: inline-block; padding: 0.1rem 0.6rem; border-radius: 1rem; background: var(--tone-soft); color: var(--tone);
  font-size: 0.8125rem; font-weight: 600; white-space: nowrap; }
.chip { display: inline-block; margin: 0.1rem 0.25rem 0.1rem 0; padding: 0 0.45rem; border: 1px solid var(--line); border-radius: 6px;
  background: var(--sunken); color: var(--muted); font-size: 0.75rem; }
.verdict { display: flex; gap: 1rem; margin: 1.25rem 0; padding: 1.25rem; border-radius: var(--radius); background: var(--tone-soft); }
.verdict > div { min-width: 0; flex: 1; }
.verdict h2 { padding-top: 0.25rem; color: var(--tone); font-size: 1.25rem; }
.verdict p:last-child { margin-bottom: 0; }
.symbol { flex: none; width: 2rem; height: 2rem; border-radius: 50%; background: var(--tone); color: var(--surface);
  font-weight: 700; line-height: 2rem; text-align: center; }
.facts { display: flex; flex-wrap: wrap; gap: 1rem 3rem; margin: 0; padding: 1rem 1.25rem; }
.facts dt { color: var(--muted); font-size: 0.75rem; font-weight: 600; }
.facts dd { margin: 0.15rem 0 0; font-size: 0.875rem; }
.empty { padding: 2.25rem 1.5rem; color: var(--muted); text-align: center; }
.empty p { max-width: 44rem; margin-inline: auto; }
.empty pre { max-width: 44rem; margin-inline: auto; color: var(--text); text-align: left; }
.empty-title { color: var(--text); font-size: 1rem; font-weight: 600; }`;

/** Scrolling sideways would hide a row's last cells, so each row becomes a card. */
const NARROW_TABLES = `
@media (max-width: 40rem) {
  .list thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  .list tbody tr { display: grid; grid-template-columns: 1fr 1fr; gap: 0.5rem 0.75rem; padding: 0.75rem 1rem; }
  .list tbody tr + tr { border-top: 1px solid var(--line); }
  .scroll .list tbody td { min-width: 0; padding: 0; border: 0; }
  .list td:empty { display: none; }
  .list td::before { content: attr(data-label) / ''; display: block; color: var(--muted); font-size: 0.6875rem; font-weight: 600; }
  .list time { white-space: normal; }
  .verdict { gap: 0.75rem; padding: 1rem; }
  .verdict h2 { font-size: 1.0625rem; }
}`;

export const STYLES = COLOURS + ELEMENTS + FRAME + COMPONENTS + SITE_STYLES + VIEW_STYLES + NARROW_TABLES;
