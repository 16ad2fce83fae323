export const ANY_ITEM = { any: 'item' } as const;
export const ANY_KEY = { any: 'key' } as const;

export type Segment = string | number | typeof ANY_ITEM | typeof ANY_KEY;

/** The keys and indexes that lead to one value. Unlike a rule's path, it has no wildcards. */
export type ValuePath = readonly (string | number)[];

/** A path as Pact's matching rules spell it, such as `$.items[*]['unit price']`. */
export function formatPath(path: readonly Segment[], root = '$'): string {
  return root + path.map(formatSegment).join('');
}

function formatSegment(segment: Segment): string {
  if (typeof segment === 'number') return `[${segment}]`;
  if (typeof segment !== 'string') return segment.any === 'item' ? '[*]' : '.*';
  return /^[A-Za-z_]\w*$/.test(segment) ? `.${segment}` : `['${segment}']`;
}

/**
 * Whether a matching rule can name this key. Pact's paths have no escapes and no empty names,
 * and the engine reads `007` and `+7` as the index 7.
 */
export function isAddressable(key: string): boolean {
  return !/^$|'|^\*$|^\[\*\]$|^(\+\d+|0\d+)$/.test(key);
}

const SEGMENT = /\.\*|\[\*\]|\[(\d+)\]|\['([^']+)'\]|\.([^.[\]\s]+)/y;

/** The segments after `$`, or undefined if this is no Pact path. */
export function parsePath(text: string): Segment[] | undefined {
  if (!text.startsWith('$')) return undefined;
  const path: Segment[] = [];
  for (SEGMENT.lastIndex = 1; SEGMENT.lastIndex < text.length;) {
    const match = SEGMENT.exec(text);
    if (match === null) return undefined;
    const [token, index, quoted, name] = match;
    path.push(index === undefined ? (quoted ?? name ?? (token === '.*' ? ANY_KEY : ANY_ITEM)) : Number(index));
  }
  return path;
}

/** A path without its `$`, such as `items[0].id`, for messages about a file or an option. Empty for the root. */
export function fieldName(path: readonly Segment[]): string {
  return formatPath(path, '').replace(/^\./, '');
}
