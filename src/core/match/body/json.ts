import { fromText } from '../../../support/bytes';
import { isObject, mapValues, parseJson, stringifyJson, type Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { isJsonType } from '../../pact/body/media-type';
import { compare, pathName } from '../compare';
import { unreadableBody } from '../mismatch';
import type { BodyFormat, Change } from './format';

export const jsonFormat: BodyFormat = {
  fits: isJsonType,

  compile({ json }, { compiler, scope }) {
    if (json === undefined) return undefined;
    const root = compiler.node(json.exact, scope);
    return {
      format: 'json',
      root,
      compare(actual, options, report) {
        const { json: sent, jsonError } = actual;
        if (sent !== undefined) return void compare(root, sent.exact, options, report);
        // A provider may be right to send it, and then it is Handfast that cannot judge.
        if (jsonError?.code === 'too-deep' && !options.isRequest) throw jsonError;
        report.add(() => unreadableBody(pathName(options), 'JSON', jsonError?.message ?? ''));
      },
    };
  },

  rewrite: ({ json }, changes) => json && fromText(stringifyJson(changedJson(json.exact, changes))),
};

export function changedJson(root: Json, changes: readonly Change[]): Json {
  return changes.reduce((current, { path, valueFor }) => {
    return replaceAt(current, path, (old) => {
      const value = valueFor(old);
      // A text that stands for an object or a list is a template of its JSON.
      const isTemplate = typeof value === 'string' && /^\s*[[{]/.test(value) && (isObject(old) || Array.isArray(old));
      return isTemplate ? parseJson(value, 'A generated value') : value;
    });
  }, root);
}

function replaceAt(value: Json, [segment, ...rest]: Segment[], put: (old: Json) => Json): Json {
  if (segment === undefined) return put(value);
  const visit = (member: Json, key: string | number): Json =>
    typeof segment === 'object' || String(segment) === String(key) ? replaceAt(member, rest, put) : member;
  if (Array.isArray(value)) return value.map(visit);
  return isObject(value) ? mapValues(value, visit) : value;
}
