import { pactChanges, type FieldChange, type InteractionChange } from '../../../../core/pact/changes';
import { html, type Content } from '../../../../support/html/html';
import { disclosure, panel } from '../../../../support/html/panel';
import { isObject, own, stringifyJson, type Json, type JsonObject } from '../../../../support/json';
import { formatPath } from '../../../../support/json-path';
import { secretsIn } from '../../../server/pages/parts/credentials';
import { itemsIn } from '../../../server/pages/parts/paging';
import { readPactDocument } from '../../pact-document';
import { openPact, type Entry } from './entries';
import { entryChanges, fileChanges } from './entry-changes';
import { entryHtml, operationHtml } from './entry-html';
import type { Jobs } from './renderer';

const KINDS = {
  changed: html`<span class="mark warn"><span aria-hidden="true">~</span> Changed</span>`,
  added: html`<span class="mark wanted"><span aria-hidden="true">+</span> Added</span>`,
  removed: html`<span class="mark bad"><span aria-hidden="true">−</span> Removed</span>`,
};

export interface RenderedChanges {
  counts: Record<InteractionChange['kind'] | 'unchanged', number>;
  /** Markup. */
  others: string;
  cards: string;
}

export function renderChanges({ before, after, slice }: Jobs['changes'][0]): RenderedChanges {
  const [older, newer] = [openPact(before), openPact(after)];
  const { interactions, others, unchanged } = pactChanges(older.json, newer.json);
  const count = (kind: InteractionChange['kind']): number => interactions.filter((one) => one.kind === kind).length;
  const cards = itemsIn(slice, interactions).map((change) =>
    cardOf(change, older.entries[change.before?.index ?? -1], newer.entries[change.after?.index ?? -1]),
  );
  return {
    counts: { changed: count('changed'), added: count('added'), removed: count('removed'), unchanged },
    others: others.length === 0 ? '' : html`${fileChanges(others, secretsIn(older.json, newer.json))}`.text,
    cards: html`${cards}`.text,
  };
}

function cardOf({ kind, fields }: InteractionChange, before: Entry | undefined, after: Entry | undefined): Content {
  const entry = after ?? before;
  if (entry === undefined) return undefined;
  return panel(
    { status: KINDS[kind], title: entry.description, aside: operationHtml(entry) },
    before && after ? entryChanges(before, after, fields) : disclosure('The interaction', entryHtml(entry)),
  );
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
