import { ANY_ITEM, parsePath } from '../../support/json-path';
import { toStep, type Step } from './outlines/outline';
import type { Part } from './report';

/** One thing that the user may have meant. */
export interface Reading {
  steps: Step[];
  /** It starts at the top. Otherwise it may start at any depth. */
  isAnchored: boolean;
  parts?: Part[];
  /** A path taken for one name with dots in it, which is meant only if a contract has that name. */
  isDottedName?: boolean;
}

export interface FieldQuery {
  /** The likeliest is first. A field is used if any of them is. */
  readings: [Reading, ...Reading[]];
  /** False for what can only be an odd name or a mistake, such as `price,name` or `/items/0`. */
  isPath: boolean;
}

const PREFIXES = new Map<Step | undefined, Part[]>([
  ['request', ['request', 'request header', 'request metadata', 'query']],
  ['response', ['response', 'response header', 'status']],
  ['message', ['message', 'metadata']],
  ['body', ['request', 'response', 'message']],
  ['contents', ['request', 'message']],
  ['header', ['request header', 'response header']],
  ['headers', ['request header', 'response header']],
  ['query', ['query']],
  ['status', ['status']],
  ['metadata', ['metadata', 'request metadata']],
]);

export function parseField(text: string): FieldQuery {
  const isAnchored = /^\$($|\[|\.(?!\.))/.test(text);
  const spelt = text
    .replace(/^\$\.\./, '')
    .replaceAll('[]', '[*]')
    .replace(/\["([^"]+)"\]/g, "['$1']")
    .replace(/\['[^']+'\]|\[([a-z_][\w-]*)\]/gi, (quoted, name?: string) => (name ? `.${name}` : quoted));
  const steps = parsePath(isAnchored ? spelt : `$${/^[.[]/.test(spelt) ? '' : '.'}${spelt}`)?.map(toStep);
  const oneName: Reading = { steps: [text.replace(/^\$\./, '')], isAnchored };
  if (steps === undefined) return { readings: [oneName], isPath: false };
  const reading = { steps, isAnchored };
  const paths: FieldQuery['readings'] = [reading, ...withoutPrefix(reading)];
  // What follows a prefix may be one name too, such as `created.gte` or `tags[]`.
  const names = paths.flatMap(({ steps: own, parts }): Reading[] => {
    const name = text
      .replace(/^\$\./, '')
      .split('.')
      .slice(steps.length - own.length)
      .join('.');
    return own.length > 1 ? [{ steps: [name], isAnchored, parts, isDottedName: true }] : [];
  });
  return {
    readings: [...paths, ...names, ...paths.flatMap(inBrackets)],
    isPath: /^[\p{L}\p{N}_@$:#.-]*$/u.test(spelt.replace(/\['[^']+'\]|\[(\d+|\*)\]|(^|\.)\*(?=$|[.[])/g, '')),
  };
}

/** A document may give a parameter the name `filter[size]`, which is `filter.size` too. */
function inBrackets({ steps: [first, ...rest], isAnchored, parts }: Reading): Reading[] {
  const keys = rest.filter((step) => typeof step === 'string');
  if (typeof first !== 'string' || keys.length === 0 || keys.length < rest.length) return [];
  return [{ steps: [first + keys.map((key) => `[${key}]`).join('')], isAnchored, parts, isDottedName: true }];
}

/** `response.body.price` may be the field `price` of a response's body. */
function withoutPrefix({ steps: [first, ...steps], isAnchored, parts }: Reading): Reading[] {
  const named = PREFIXES.get(first)?.filter((part) => parts?.includes(part) ?? true);
  if (named === undefined || steps.length === 0) return [];
  const reading = { steps: steps[0] === '$' ? steps.slice(1) : steps, isAnchored, parts: named };
  return [reading, ...withoutPrefix(reading)];
}

export function namesOf({ steps }: Reading): Step[] {
  return steps.filter((step) => step !== ANY_ITEM);
}
