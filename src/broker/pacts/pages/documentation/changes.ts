import { pactChanges, type FieldChange, type InteractionChange } from '../../../../core/pact/changes';
import { mark } from '../../../../support/html/components';
import { html, type Content } from '../../../../support/html/html';
import { disclosure, panel } from '../../../../support/html/panel';
import { isObject, own, stringifyJson, type Json, type JsonObject } from '../../../../support/json';
import { formatPath } from '../../../../support/json-path';
import { firstOf } from '../../../../verify/report/diff-html';
import { secretsIn } from '../../../server/pages/parts/credentials';
import { itemsIn } from '../../../server/pages/parts/paging';
import { readPactDocument } from '../../pact-document';
import { openPact, type Entry } from './entries';
import { entryChanges, fileChanges } from './entry-changes';
import { operationHtml, partsHtml, statesHtml } from './entry-html';
import type { Jobs } from './renderer';

const KINDS = {
  changed: html`<span class="mark warn"><span aria-hidden="true">~</span> Changed</span>`,
  added: html`<span class="mark wanted"><span aria-hidden="true">+</span> Added</span>`,
  removed: html`<span class="mark bad"><span aria-hidden="true">−</span> Removed</span>`,
  rewritten: mark('neutral', 'Rewritten'),
};

export interface RenderedChanges {
  /** A rewritten interaction asks for the same as before, in another spelling. */
  counts: Record<InteractionChange['kind'] | 'rewritten' | 'unchanged', number>;
  /** Markup. */
  others: string;
  cards: string;
  rewritten: string;
}

const MAX_REWRITTEN = 10;

export function renderChanges({ before, after, slice }: Jobs['changes'][0]): RenderedChanges {
  const [older, newer] = [openPact(before), openPact(after)];
  const { interactions, others, unchanged } = pactChanges(older.json, newer.json);
  const cards = interactions.flatMap(
    (change) =>
      cardOf(change, older.entries[change.before?.index ?? -1], newer.entries[change.after?.index ?? -1]) ?? [],
  );
  const count = (kind: Card['kind']): number => cards.filter((card) => card.kind === kind).length;
  const [real, rewritten] = [
    cards.filter(({ kind }) => kind !== 'rewritten'),
    cards.filter(({ kind }) => kind === 'rewritten'),
  ];
  return {
    counts: {
      changed: count('changed'),
      added: count('added'),
      removed: count('removed'),
      rewritten: rewritten.length,
      unchanged,
    },
    others: others.length === 0 ? '' : html`${fileChanges(others, secretsIn(older.json, newer.json))}`.text,
    cards: html`${itemsIn(slice, real).map(cardHtml)}`.text,
    rewritten: html`${firstOf(rewritten, MAX_REWRITTEN, cardHtml, 5 * MAX_REWRITTEN)}`.text,
  };
}

interface Card {
  kind: keyof typeof KINDS;
  entry: Entry;
  /** Only the cards of one page are rendered. */
  body: () => Content;
}

function cardOf({ kind, fields }: InteractionChange, before?: Entry, after?: Entry): Card | undefined {
  const entry = after ?? before;
  if (entry === undefined) return undefined;
  if (!before || !after) return { kind, entry, body: () => disclosure('The interaction', partsHtml(entry)) };
  const body = entryChanges(before, after, fields);
  return body === undefined
    ? { kind: 'rewritten', entry, body: () => fileChanges(fields, secretsIn(before.json, after.json)) }
    : { kind, entry, body };
}

function cardHtml({ kind, entry, body }: Card): Content {
  return panel({ status: KINDS[kind], title: entry.description, aside: operationHtml(entry) }, [
    statesHtml(entry),
    body(),
  ]);
}

/** As text, so that long numbers stay whole. */
export interface ListedChanges {
  json: string;
}

export function listChanges({ before, after, previousVersion }: Jobs['changeList'][0]): ListedChanges {
  const jsonOf = (text: string): JsonObject => readPactDocument({ source: 'The pact', text }).json;
  const { interactions, others, unchanged } = pactChanges(jsonOf(before), jsonOf(after));
  const listed = interactions.map((change) => {
    const json = (change.after ?? change.before)?.json;
    return {
      kind: change.kind,
      description: (isObject(json) ? own(json, 'description') : undefined) ?? null,
      fields: change.fields.map(withPath),
    };
  });
  return { json: stringifyJson({ previousVersion, interactions: listed, others: others.map(withPath), unchanged }) };
}

function withPath({ at, ...sides }: FieldChange): Json {
  return { path: formatPath(at), ...sides };
}
