import { cut } from '../../../../core/match/mismatch';
import { shownTargetOf } from '../../../../core/pact/model';
import { html } from '../../../../support/html/html';
import { groupBy } from '../../../../support/lists';
import { secretsIn } from '../../../server/pages/parts/credentials';
import { interactionIdOf } from '../../pact-document';
import { openPact, type Entry } from './entries';
import { partsHtml, statesHtml } from './entry-html';
import { MAX_VALUE } from './items';
import type { Jobs } from './renderer';

/** What the pact says of the interaction that a result names. */
export interface NamedEntry {
  /** How many of the pact's interactions the name fits. The rest is given only if that is one. */
  fits: number;
  id?: string;
  /** Such as `GET /products/7?size=2`. */
  request?: string;
  /** Markup. */
  states?: string;
  parts?: string;
}

/** A result names an interaction by its id. One from an earlier release, or from some tools, has only the description. */
export function describeNamed({ text, names }: Jobs['named'][0]): { entries: NamedEntry[] } {
  const all = openPact(text).entries.map((entry) => ({ ...entry, id: interactionIdOf(entry.json) }));
  const byId = new Map(all.map((entry) => [entry.id, entry]));
  const byDescription = groupBy(byId.values(), ({ description }) => description);
  const entries = names.map(({ id = '', description, success }): NamedEntry => {
    const exact = byId.get(id);
    const [entry, ...twins] = exact ? [exact] : (byDescription.get(description) ?? []);
    if (entry === undefined || twins.length > 0) return { fits: entry ? twins.length + 1 : 0 };
    return {
      fits: 1,
      id: entry.id,
      request: requestOf(entry),
      states: html`${statesHtml(entry)}`.text,
      parts: success ? undefined : html`${partsHtml(entry)}`.text,
    };
  });
  return { entries };
}

function requestOf({ interaction, json }: Entry): string | undefined {
  if (interaction?.kind !== 'http') return undefined;
  const { request } = interaction;
  return cut(`${request.method} ${secretsIn(json).hideIn(shownTargetOf(request))}`, MAX_VALUE);
}
