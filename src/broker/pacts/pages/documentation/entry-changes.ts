import { cut } from '../../../../core/match/mismatch';
import type { FieldChange } from '../../../../core/pact/changes';
import type { Secrets } from '../../../../core/pact/secrets';
import type { Content } from '../../../../support/html/html';
import { disclosure } from '../../../../support/html/panel';
import { stringifyJson, type Json } from '../../../../support/json';
import { formatPath } from '../../../../support/json-path';
import { plural } from '../../../../support/text';
import { difference, firstOf, side } from '../../../../verify/report/diff-html';
import { concealed, lastNameIn, secretsIn } from '../../../server/pages/parts/credentials';
import { MAX_VALUE, type Line } from './body-lines';
import type { Entry } from './entries';
import { stateTexts } from './entry-html';
import { documentationOf } from './parts';

const MAX_CHANGES = 50;

/**
 * First what a reader of the documentation would see. That leaves things out, such as a credential or the end of
 * a long body, so every change of the file follows.
 */
export function entryChanges(before: Entry, after: Entry, fields: FieldChange[]): Content {
  const secrets = secretsIn(before.json, after.json);
  const [older, newer] = [linesOf(before, secrets), linesOf(after, secrets)];
  const isComparable = older.size > 0 && newer.size > 0;
  const changes = [...(isComparable ? new Map([...newer, ...older]) : [])].flatMap(([key, { part, place = '' }]) => {
    const [was, is] = [older.get(key), newer.get(key)];
    if (was?.value === is?.value && was?.note === is?.note) return [];
    return difference(place, `${part}${kindOf(was, is)}`, [
      was && side('before', was.value, was.note),
      is && side('after', is.value, is.note),
    ]);
  });
  return [
    firstOf(changes, MAX_CHANGES, (change) => change),
    disclosure(`${plural(fields.length, 'change')} in the file`, fileChanges(fields, secrets), changes.length === 0),
  ];
}

export function fileChanges(changes: FieldChange[], secrets: Secrets): Content {
  return firstOf(changes, MAX_CHANGES, ({ at, before, after }) => {
    const shown = (value: Json): string =>
      cut(stringifyJson(concealed(value, lastNameIn(at), secrets), { indent: '  ' }), MAX_VALUE);
    return difference(formatPath(at, '').replace(/^\./, ''), kindOf(before, after).trim(), [
      before !== undefined && side('before', shown(before)),
      after !== undefined && side('after', shown(after)),
    ]);
  });
}

function kindOf(before: unknown, after: unknown): string {
  return before === undefined ? ' (added)' : after === undefined ? ' (removed)' : '';
}

const CONTAINERS = new Map([
  ['{', '{…}'],
  ['[', '[…]'],
]);

function linesOf(entry: Entry, secrets: Secrets): Map<string, Line & { part: string }> {
  const { interaction, description } = entry;
  if (interaction === undefined) return new Map();
  const lines = [
    { part: '', place: 'description', value: description },
    {
      part: '',
      place: 'states',
      value:
        stateTexts(entry, secrets)
          .map((state) => state.join(' ').trim())
          .join('\n') || '(none)',
    },
    ...documentationOf(interaction, secrets).parts.flatMap(({ title, blocks }) =>
      blocks
        .flatMap(([, block]) => block)
        .filter(({ place }) => place !== undefined)
        .map((line) => ({
          ...line,
          part: `in the ${title.toLowerCase()}`,
          value: CONTAINERS.get(line.value) ?? line.value,
        })),
    ),
  ];
  return new Map(lines.map((line) => [`${line.part} ${line.place}`, line]));
}
