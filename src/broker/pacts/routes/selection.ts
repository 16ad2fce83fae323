import type { Selection } from '../service/served-pacts';
import { contentPath, pathOf, type ContentKey } from '../../paths';
import { badField } from '../../server/refusal';
import type { Call } from '../../server/route';

/** Addresses must stay short, however many versions share a content. */
const MAX_VERSIONS = 50;
const TOKEN = new RegExp(`^(selected|wip)(-\\d{1,9}){0,${MAX_VERSIONS}}$`);

/** The official clients drop a link's query, so the selection travels in the path. */
export function selectionUrl({ baseUrl }: Call, content: ContentKey, selection: Selection): string {
  const token = [selection.isWip ? 'wip' : 'selected', ...selection.consumerVersionIds.slice(0, MAX_VERSIONS)];
  return baseUrl + contentPath(content) + pathOf('metadata', token.join('-'));
}

/** An address without one is a webhook's. No selector picked that pact, so it is work in progress. */
export function selectionOf(call: Call): Selection {
  const token = call.optionalParam('metadata') ?? 'wip';
  if (!TOKEN.test(token)) throw badField('metadata', 'This part of the address is not from this broker.');
  const [kind, ...ids] = token.split('-');
  return { isWip: kind === 'wip', consumerVersionIds: ids.map(Number) };
}
