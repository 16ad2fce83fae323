/**
 * An idle rule names a path that the example lacks. Nothing has to be sent there, but a value that is sent and plainly
 * breaks the rule is a mismatch.
 */
import { isObject, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { type ValuePath } from '../../support/json-path';
import { headerValues, type MultiMap } from '../pact/model';
import type { Content } from './body/content';
import { compare } from './compare';
import { showPath, type MismatchReport } from './mismatch';
import { withoutExample, type IdleRule } from './tree';
import { typeOf } from './values';

interface Sent {
  headers?: MultiMap;
  body?: Content;
  metadata?: Json;
}

export function compareIdleRules(idleRules: readonly IdleRule[], sent: Sent, report: MismatchReport): void {
  for (const { part, path, rule } of idleRules) {
    if (rule === undefined) continue;
    const isText = part === 'header' || (part === 'body' && !sent.body?.type.includes('json'));
    for (const [at, value] of valuesAt(rootOf(part, path, sent, isText), path, [])) {
      const example = typeOf(value) === 'number' ? 0 : typeof value === 'boolean' ? false : '';
      const node = withoutExample(rule, example);
      if (node === undefined) break;
      const nameOf = (): string => showPath(part === 'header' ? at.slice(0, 1) : at, part === 'body' ? '$' : part);
      compare(node, value, { isRequest: false, isText, nameOf }, report);
    }
  }
}

function rootOf(part: IdleRule['part'], [name, index]: Segment[], sent: Sent, isText: boolean): Json | undefined {
  if (part === 'body') return !sent.body?.bytes.length ? undefined : isText ? sent.body.text : sent.body.json?.exact;
  if (part !== 'header') return part === 'metadata' ? sent.metadata : undefined;
  if (typeof name !== 'string') return undefined;
  const lines = headerValues(sent.headers ?? {}, name);
  return lines && { [name]: index === undefined ? lines.join(', ') : lines };
}

function valuesAt(value: Json | undefined, [step, ...rest]: Segment[], at: ValuePath): [ValuePath, Json][] {
  if (value === undefined) return [];
  const members = Array.isArray(value) ? [...value.entries()] : isObject(value) ? Object.entries(value) : undefined;
  if (step === undefined) return members === undefined ? [[at, value]] : [];
  return (members ?? [])
    .filter(([key]) => typeof step === 'object' || String(step) === String(key))
    .flatMap(([key, member]) => valuesAt(member, rest, [...at, key]));
}
