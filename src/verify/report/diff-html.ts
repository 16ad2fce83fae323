import type { ShownMismatch } from '../../core/match/mismatch';
import { cut } from '../../core/match/mismatch';
import { html, type Content, type Html } from '../../support/html/html';
import { disclosure } from '../../support/html/panel';

const SIDES = {
  expected: { sign: '−', style: 'wanted' },
  actual: { sign: '+', style: 'bad' },
  before: { sign: '−', style: 'bad' },
  after: { sign: '+', style: 'wanted' },
};

/** One side of a difference, told by a sign and a word as well as by its colour. */
export function side(word: keyof typeof SIDES, text: string, note?: string): Html {
  const { sign, style } = SIDES[word];
  return html`<div class="diff-side ${style}">
    <span class="diff-word"><span aria-hidden="true">${sign}</span> ${word}</span>
    <code>${text}</code>
    ${note !== undefined && html`<span class="muted small">${note}</span>`}
  </div>`;
}

export function difference(path: string, remark: Content, sides: Content): Html {
  return html`<div class="diff">
    <p><code>${path}</code> <span class="muted">${remark}</span></p>
    ${sides}
  </div>`;
}

/** The first `max` of the items, and a line that opens the rest. Past `limit`, they are only counted. */
export function firstOf<T>(items: readonly T[], max: number, render: (item: T) => Content, limit = 20 * max): Content {
  const rest = [
    items.slice(max, limit).map(render),
    items.length > limit && html`<p class="muted small">${items.length - limit} more are not shown.</p>`,
  ];
  return [items.slice(0, max).map(render), items.length > max && disclosure(`And ${items.length - max} more`, rest)];
}

const MAX_MISMATCHES = 25;
const MAX_TEXT = 2000;

export function mismatchDiffs(mismatches: readonly ShownMismatch[]): Content {
  return firstOf(mismatches, MAX_MISMATCHES, ({ path, message, expected, actual }) =>
    difference(cut(path, MAX_TEXT), cut(message, MAX_TEXT), [
      expected !== undefined && side('expected', cut(expected, MAX_TEXT)),
      actual !== undefined && side('actual', cut(actual, MAX_TEXT)),
    ]),
  );
}
