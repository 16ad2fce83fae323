import { cut } from '../../../../core/match/mismatch';
import { fieldChanges, type FieldChange } from '../../../../core/pact/changes';
import { HIDDEN, isSecretPath, type Secrets } from '../../../../core/pact/secrets';
import { align } from '../../../../support/align';
import type { Content, Html } from '../../../../support/html/html';
import { disclosure } from '../../../../support/html/panel';
import { canonicalJson, stringifyJson, type Json } from '../../../../support/json';
import { formatPath } from '../../../../support/json-path';
import { groupBy } from '../../../../support/lists';
import { plural } from '../../../../support/text';
import { difference, firstOf, side } from '../../../../verify/report/diff-html';
import { concealed, lastNameIn, secretsIn } from '../../../server/pages/parts/credentials';
import type { Entry } from './entries';
import { stateTexts } from './entry-html';
import { finePrintOf } from './fine-print';
import { linesOf, MAX_VALUE, type Item } from './items';
import { documentationOf } from './parts';

const MAX_CHANGES = 50;

interface ItemChange {
  /** Such as "in the response". */
  where: string;
  before?: Item;
  after?: Item;
  /** Its members are compared one by one, and this is only about its own rule. */
  isAboutRule?: boolean;
}

/**
 * How what an interaction asks for has changed. Undefined if it is only written in another way.
 * The comparison is of the whole, and only its rendering is cut.
 */
export function entryChanges(before: Entry, after: Entry, inFile: FieldChange[]): (() => Content) | undefined {
  const secrets = secretsIn(before.json, after.json);
  const [older, newer] = [before.interaction, after.interaction];
  if (older === undefined || newer === undefined || older.kind === 'unsupported' || newer.kind === 'unsupported')
    return () => fileChanges(inFile, secrets);
  const [was, is] = [blocksOf(before, secrets), blocksOf(after, secrets)];
  const changes = [...new Map([...is, ...was])].flatMap(([key, { where }]) =>
    itemChanges(was.get(key)?.items ?? [], is.get(key)?.items ?? [], where),
  );
  const inRules = fieldChanges(finePrintOf(older), finePrintOf(newer));
  if (changes.length + inRules.length === 0) return undefined;
  return () => [
    firstOf(changes, MAX_CHANGES, changeHtml),
    inRules.length > 0 &&
      disclosure(
        `${plural(inRules.length, 'change')} in its rules, generators and schemas`,
        fileChanges(inRules, secrets),
        changes.length === 0,
      ),
  ];
}

function blocksOf(entry: Entry, secrets: Secrets): Map<string, { where: string; items: Item[] }> {
  const { interaction, description } = entry;
  if (interaction === undefined) return new Map();
  const states = stateTexts(entry, secrets).map((state) => state.join(' ').trim());
  const fact = (place: string, example: Json, value: string): Item => ({ key: place, place, example, value });
  const facts = [
    fact('description', description, description),
    fact(
      'states',
      interaction.states.map(({ name, params }) => [name, params]),
      states.join('\n') || '(none)',
    ),
    fact('pending', interaction.pending === true, interaction.pending ? 'yes' : 'no'),
  ];
  const blocks = documentationOf(interaction, secrets).parts.flatMap(({ title, blocks: all }) =>
    all.map(([label, items]) => [`${title} ${label}`, { where: `in the ${title.toLowerCase()}`, items }] as const),
  );
  return new Map([['', { where: '', items: facts }], ...blocks]);
}

function itemChanges(before: Item[], after: Item[], where: string): ItemChange[] {
  const [older, newer] = [groupBy(before, ({ key }) => key), groupBy(after, ({ key }) => key)];
  return [...new Set([...newer.keys(), ...older.keys()])]
    .flatMap((key) => align(older.get(key) ?? [], newer.get(key) ?? [], ({ example }) => example))
    .flatMap(([was, is]): ItemChange[] => {
      const change = { where, before: was, after: is };
      if (was === undefined || is === undefined || was.members?.kind !== is.members?.kind) return [change];
      if (was.members && is.members) {
        const inside = itemChanges(was.members.list(), is.members.list(), where);
        return was.note === is.note ? inside : [{ ...change, isAboutRule: true }, ...inside];
      }
      return was.note === is.note && isSameValue(was, is) ? [] : [change];
    });
}

function isSameValue(a: Item, b: Item): boolean {
  return a.isAbsent === b.isAbsent && canonicalJson(a.example) === canonicalJson(b.example);
}

function changeHtml({ where, before, after, isAboutRule }: ItemChange): Html {
  const textOf = (item: Item | undefined): string => {
    if (item?.members === undefined) return item?.value ?? '';
    if (isAboutRule) return `${item.value}…${item.members.close}`;
    return linesOf([{ ...item, name: undefined }])
      .map(
        ({ depth, name, value, comma }) => `${'  '.repeat(depth)}${name ? `${name}: ` : ''}${value}${comma ? ',' : ''}`,
      )
      .join('\n');
  };
  const [was, is] = fromFirstDifference(textOf(before), textOf(after));
  const isUnseen = before && after && !isAboutRule && was === is && !isSameValue(before, after);
  const remark = !isUnseen
    ? kindOf(before, after)
    : was.includes(HIDDEN)
      ? ' (another credential)'
      : ' (another content)';
  const noteOf = ({ note }: Item): string | undefined => note && cut(note, MAX_VALUE);
  return difference(cut((after ?? before)?.place ?? '', MAX_VALUE), where + remark, [
    before && side('before', was, noteOf(before)),
    after && side('after', is, noteOf(after)),
  ]);
}

const CONTEXT = 100;

/** Two long texts that are cut from their starts may look the same. */
function fromFirstDifference(a: string, b: string): [string, string] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same += 1;
  const isHiddenByCut = a !== b && same > MAX_VALUE - CONTEXT;
  const shown = (text: string): string => cut(isHiddenByCut ? `…${text.slice(same - CONTEXT)}` : text, MAX_VALUE);
  return [shown(a), shown(b)];
}

export function fileChanges(changes: FieldChange[], secrets: Secrets): Content {
  return firstOf(changes, MAX_CHANGES, ({ at, before, after }) => {
    // A rule or a schema lies below the name that it is about, and may spell out the credential.
    const secretName = at.find((step) => typeof step === 'string' && isSecretPath(step));
    const textOf = (value: Json | undefined): string => {
      if (value === undefined) return '';
      return secretName === undefined
        ? stringifyJson(concealed(value, lastNameIn(at), secrets), { indent: '  ' })
        : JSON.stringify(HIDDEN);
    };
    const [was, is] = fromFirstDifference(textOf(before), textOf(after));
    return difference(cut(formatPath(at, '').replace(/^\./, ''), MAX_VALUE), kindOf(before, after).trim(), [
      before !== undefined && side('before', was),
      after !== undefined && side('after', is),
    ]);
  });
}

function kindOf(before: unknown, after: unknown): string {
  return before === undefined ? ' (added)' : after === undefined ? ' (removed)' : '';
}
