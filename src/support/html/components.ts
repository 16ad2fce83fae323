import { html, type Content, type Html } from './html';

/** `good` is for what is known to be safe, and for nothing else. */
export type Tone = 'good' | 'bad' | 'warn' | 'neutral';

export const SYMBOLS: Record<Tone, string> = { good: '✓', bad: '✕', warn: '?', neutral: '–' };

/** A symbol and a word, so that colour is never the only sign. */
export function mark(tone: Tone, word: string): Html {
  return html`<span class="mark ${tone}"><span aria-hidden="true">${SYMBOLS[tone]}</span> ${word}</span>`;
}

/** A page's one main outcome. */
export function verdict(tone: Tone, headline: Content, detail?: Content): Html {
  return html`<div class="verdict ${tone}">
    <span class="symbol" aria-hidden="true">${SYMBOLS[tone]}</span>
    <div>
      <h2>${headline}</h2>
      ${detail}
    </div>
  </div>`;
}

/** The top of a page. `above` is a kind or a trail of links, and `actions` stand to the right. */
export function heading(title: Content, more: { above?: Content; lead?: Content; actions?: Content } = {}): Html {
  const { above, lead, actions } = more;
  return html`<div class="heading">
    <div>
      ${above !== undefined && html`<p class="above">${above}</p>`}
      <h1>${title}</h1>
      ${lead !== undefined && html`<p class="lead">${lead}</p>`}
    </div>
    ${actions !== undefined && html`<div class="actions">${actions}</div>`}
  </div>`;
}

export function section(title: Content, body: Content, aside?: Content, id?: string): Html {
  return html`<section ${id !== undefined && html`id="${id}"`}>
    <div class="section-top">
      <h2>${title}</h2>
      ${aside}
    </div>
    ${body}
  </section>`;
}

/** The label is for screen readers. A table too wide for the screen scrolls, by keyboard too. */
export function table(label: string, columns: string[], rows: Content[][]): Html {
  const rowOf = (cells: Content[]): Html =>
    html`<tr>
      ${cells.map((cell, index) => html`<td data-label="${columns[index]}">${cell}</td>`)}
    </tr>`;
  return html`<div class="card scroll" role="region" aria-label="${label}" tabindex="0">
    <table class="list">
      <thead>
        <tr>
          ${columns.map((column) => html`<th scope="col">${column}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(rowOf)}
      </tbody>
    </table>
  </div>`;
}

/** Labelled values, side by side. One without a value is left out. */
export function facts(entries: [label: string, value: Content][]): Html {
  const items = entries
    .filter(([, value]) => value !== undefined && value !== false)
    .map(
      ([label, value]) =>
        html`<div>
          <dt>${label}</dt>
          <dd>${value}</dd>
        </div>`,
    );
  return html`<dl class="card facts">${items}</dl>`;
}

/** A branch, a tag or an environment. */
export function chip(text: Content): Html {
  return html`<span class="chip">${text}</span>`;
}

/** A version or a hash. A commit's or a content's hash is cut short, and whole in the tooltip. */
export function shortCode(text: string): Html {
  return html`<code class="version" title="${text}">${shortText(text)}</code>`;
}

/** For a place that takes no markup. */
export function shortText(text: string): string {
  return /^[\da-f]{32,}$/.test(text) ? text.slice(0, 10) : text;
}

/** In UTC, because the server does not know the reader's zone. */
export function time(moment: string | Date): Html {
  const iso = new Date(moment).toISOString();
  return html`<time datetime="${iso}" title="${iso}">${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC</time>`;
}

/** For an address that we built. */
export function link(href: string, text: Content): Html {
  return html`<a href="${href}">${text}</a>`;
}

/** For an address from a user. Any but an http(s) one stays text. */
export function outsideLink(address: string, text: Content = address): Html {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return html`${address}`;
  return html`<a href="${new URL(address).href}" rel="noreferrer">${text}</a>`;
}

export function emptyState(title: string, body?: Content): Html {
  return html`<div class="card empty">
    <p class="empty-title">${title}</p>
    ${body}
  </div>`;
}

export function codeBlock(text: string): Html {
  return html`<pre tabindex="0"><code>${text}</code></pre>`;
}
