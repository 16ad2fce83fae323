import { unescape } from 'node:querystring';

export const STATE_HEADER = 'X-Pact-Provider-State';
export const INTERACTION_HEADER = 'X-Handfast-Interaction';

/** The states that the header's lines name. Clients join several by commas, which a name may hold too. */
export function askedStates(lines: readonly string[], known: ReadonlySet<string>): string[] {
  return [...new Set(lines.flatMap((line) => namesIn(line, known)))];
}

/** The description that the header's lines name, if they name one. */
export function askedDescription(lines: readonly string[], known: ReadonlySet<string>): string | undefined {
  const spellings = spellingsOf(lines.join(', '));
  return spellings.find((text) => known.has(text)) ?? (spellings[0] || undefined);
}

const MAX_COMMAS_IN_NAME = 20;

function namesIn(line: string, known: ReadonlySet<string>): string[] {
  const names: string[] = [];
  for (const pieces = line.split(','); pieces.length > 0;) {
    const readings = pieces
      .slice(0, MAX_COMMAS_IN_NAME + 1)
      .map((_, last) => spellingsOf(pieces.slice(0, last + 1).join(',')).find((name) => known.has(name)));
    const last = readings.findLastIndex((name) => name !== undefined);
    const taken = pieces.splice(0, Math.max(last, 0) + 1).join(',');
    names.push(readings[last] ?? spellingsOf(taken).find((name) => !name.includes('\uFFFD')) ?? taken);
  }
  return names.filter((name) => name !== '');
}

/** A header is bytes: curl sends UTF-8, and a browser sends Latin-1 or needs the name percent-encoded. */
function spellingsOf(text: string): string[] {
  const trimmed = text.replace(/^[ \t]+|[ \t]+$/g, '');
  const utf8 = Buffer.from(trimmed, 'latin1').toString();
  return [unescape(utf8), utf8, trimmed];
}
