import type { ShownMismatch } from '../../core/match/mismatch';
import { cut } from '../../core/match/mismatch';
import { html, type Content, type Html } from '../../support/html/html';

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

/** The first `max` of the items, and a line that counts the rest. */
export function firstOf<T>(items: readonly T[], max: number, render: (item: T) => Content): Content {
  const rest = items.length - max;
  return [items.slice(0, max).map(render), rest > 0 && html`<p class="muted small">And ${rest} more.</p>`];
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
