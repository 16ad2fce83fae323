import { SYMBOLS, type Tone } from './components';
import { html } from './html';

/** White text has a contrast of 4.5 or more on each. */
const GROUNDS: Record<Tone, string> = { good: '#147a49', bad: '#c22834', warn: '#8f5e00', neutral: '#666c7e' };
const LONGEST_LABEL = 80;
const NOT_IN_XML = /[\p{Cc}\p{Surrogate}\uFFFE\uFFFF]/gu;

export function badgeSvg(wholeLabel: string, tone: Tone, word: string): string {
  const label = Array.from(wholeLabel.replace(NOT_IN_XML, ' ')).slice(0, LONGEST_LABEL).join('');
  const message = `${SYMBOLS[tone]} ${word}`;
  const [left, right] = [widthOf(label), widthOf(message)];
  const text = (words: string, x: number, width: number): string =>
    html`<text x="${x + 7}" y="14" textLength="${width - 14}" lengthAdjust="spacingAndGlyphs">${words}</text>`.text;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${left + right}" height="20" role="img">`,
    html`<title>${label}: ${word}</title>`.text,
    `<clipPath id="c"><rect width="${left + right}" height="20" rx="4"/></clipPath><g clip-path="url(#c)">`,
    `<rect width="${left}" height="20" fill="#3d4252"/><rect x="${left}" width="${right}" height="20" fill="${GROUNDS[tone]}"/>`,
    `</g><g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">`,
    `${text(label, 0, left)}${text(message, left, right)}</g></svg>`,
  ].join('');
}

/** A guess, since the font is the reader's. `textLength` makes the text fit it. */
function widthOf(text: string): number {
  const narrow = text.match(/[ijlftr .,/-]/g)?.length ?? 0;
  const square = text.match(/[\u2E80-\uD7FF\uFF00-\uFF60]/g)?.length ?? 0;
  return 14 + Math.ceil((text.length - narrow - square) * 7.2 + narrow * 3.9 + square * 11);
}
