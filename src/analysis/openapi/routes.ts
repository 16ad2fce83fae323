import { placeholdersOf } from '../../core/pact/path-template';
import { codedError } from '../../support/errors';
import { asText, compareText, isObject, own, type Json } from '../../support/json';
import { decode } from './references';

const MAX_BASE_PATHS = 1000;
const PLACEHOLDER = /\{[^{}/]+\}/;

/** Words that stand where an id could, and by custom are an operation of their own. */
export const NEVER_AN_ID = ['me', 'self', 'current', 'search'];

/** A path template under one base path. */
export class Route {
  /** Of two routes that fit a path, the one with the lower rank is the more concrete. */
  readonly rank: string;
  private readonly segments: { literals: string[]; names: string[] }[];

  constructor(basePath: string, template: string) {
    this.segments = (basePath + template.replace(/#.*/s, '')).split('/').map((segment) => ({
      literals: segment.split(PLACEHOLDER).map(decode),
      names: placeholdersOf(segment),
    }));
    this.rank = this.segments
      .map(({ literals, names }) => (names.length === 0 ? 0 : literals.join('') ? 1 : 2))
      .join('');
  }

  /** The value of each placeholder, if the path fits. */
  match(segments: readonly string[]): Map<string, string> | undefined {
    const startsRight = ({ literals }: Route['segments'][number], index: number): boolean =>
      segments[index]?.startsWith(literals[0] ?? '') === true;
    if (segments.length !== this.segments.length || !this.segments.every(startsRight)) return undefined;
    const values = new Map<string, string>();
    for (const [index, { literals, names }] of this.segments.entries()) {
      const [text = '', prefix = ''] = [segments[index], literals[0]];
      let start = prefix.length;
      for (const [position, name] of names.entries()) {
        const next = literals[position + 1] ?? '';
        const end = position === names.length - 1 ? text.length - next.length : text.indexOf(next, start + 1);
        if (end <= start || !text.startsWith(next, end)) return undefined;
        values.set(name, text.slice(start, end));
        start = end + next.length;
      }
      if (start !== text.length) return undefined;
    }
    return values;
  }
}

export function byRank(a: { route: Route }, b: { route: Route }): number {
  return compareText(a.route.rank, b.route.rank);
}

export function segmentsOf(path: string): string[] {
  return (path.startsWith('/') ? path : `/${path}`).split('/').map(decode);
}

/** Empty for the root, or else with a slash before it and none after. */
export function toBasePath(url: string): string {
  const path = url.replace(/^([^/]*\/\/[^/]*|\.(?=\/|$)|[\w-]+(\.[\w-]+)*\.[a-z]{2,}(:\d+)?(?=\/|$))/i, '');
  return path
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) => `/${segment}`)
    .join('');
}

/** A variable stands for each value of its `enum`, or else for its default. Undefined if no server is listed. */
export function basePathsOf(servers: Json | undefined): string[] | undefined {
  if (!Array.isArray(servers) || servers.length === 0) return undefined;
  const urls = servers.flatMap((server) => {
    if (!isObject(server) || typeof server.url !== 'string') return [];
    const variables = isObject(server.variables) ? server.variables : {};
    let filled = [server.url];
    for (const name of new Set(placeholdersOf(server.url))) {
      const values = valuesOf(own(variables, name)) ?? [`{${name}}`];
      if (filled.length * values.length > MAX_BASE_PATHS) {
        throw codedError('too-large', `A server's variables give more than ${MAX_BASE_PATHS} base paths.`);
      }
      filled = filled.flatMap((url) => values.map((value) => url.split(`{${name}}`).join(value)));
    }
    return filled;
  });
  return urls.length === 0 ? undefined : [...new Set(urls.map(toBasePath))];
}

function valuesOf(variable: Json | undefined): string[] | undefined {
  if (!isObject(variable)) return undefined;
  const values = [variable.default ?? [], variable.enum ?? []].flat();
  const texts = values.map(asText);
  return texts.length === 0 ? undefined : [...new Set(texts)];
}
