// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** One line of a user's text, in which nothing can move the cursor, change colours or start a line of its own. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Lines for a terminal, each made printable. */
export function printableLines(lines: readonly string[]): string {
  return lines.map(printable).join('\n');
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A word that a POSIX shell passes on unchanged, for commands that Handfast suggests. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Such as `a, b and 3 more`. */
export function listUpTo(limit: number, items: readonly string[]): string {
  return items.slice(0, limit).join(', ') + (items.length > limit ? ` and ${items.length - limit} more` : '');
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Such as `7 (in test, production)`. */
export function versionWithEnvironments({ number, environments }: { number: string; environments: string[] }): string {
  return environments.length === 0 ? number : `${number} (in ${environments.join(', ')})`;
}
