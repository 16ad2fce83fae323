import { existsSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { compareText } from '../json';

const WILDCARD = /\*+|\?|\[(!?)(\]?[^\]]*)\]|[^*?[]+|\[/g;

export function isGlob(path: string): boolean {
  return /[*?[]/.test(path);
}

/** The paths that match `*`, `?`, `[a-z]`, `[!a-z]` and `**`. As in a shell, no wildcard matches a leading dot. */
export function expandGlob(pattern: string): string[] {
  const { root } = parse(pattern);
  const segments = pattern.slice(root.length).split(sep === '/' ? '/' : /[/\\]/);
  const step = (folders: string[], segment: string): string[] => [
    ...new Set(folders.flatMap((folder) => matchesIn(folder, segment))),
  ];
  return segments.reduce(step, [root || '.']).sort(compareText);
}

function matchesIn(folder: string, segment: string): string[] {
  if (!isGlob(segment)) return [join(folder, segment)].filter((path) => existsSync(path));
  const entries = entriesOf(folder).filter(({ name }) => segment.startsWith('.') || !name.startsWith('.'));
  if (segment === '**') {
    const inner = entries.filter((entry) => entry.isDirectory());
    return [folder, ...inner.flatMap(({ name }) => matchesIn(join(folder, name), segment))];
  }
  const matcher = matcherOf(segment);
  return entries.filter(({ name }) => matcher.test(name)).map(({ name }) => join(folder, name));
}

/** A folder that cannot be read is an error, because it may hold a match. */
function entriesOf(path: string): Dirent[] {
  return statSync(path).isDirectory() ? readdirSync(path, { withFileTypes: true }) : [];
}

function matcherOf(segment: string): RegExp {
  const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const source = segment.replace(WILDCARD, (part, negation?: string, members?: string) => {
    if (members !== undefined) return `[${negation ? '^' : ''}${escape(members)}]`;
    return part.startsWith('*') ? '.*' : part === '?' ? '.' : escape(part);
  });
  return new RegExp(`^${source}$`, 'su');
}
