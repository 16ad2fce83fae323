import {} from '../../../core/pact/content-identity';
import { STATE_KEYS } from '../../../core/pact/model';
import { canonicalJson, compareText, isObject, own, type JsonObject } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { requireApplication } from '../../registry/service/lookups';
import { checkQuery } from '../checks';
import type { StateSearch, UsedState } from '../interface';
import { interactionsIn, readPactDocument } from '../pact-document';
import { readPactText } from '../queries/publications';
import { selectPacts } from './select-pacts';

/** One entry for each name and parameters, by name. */
export async function listProviderStates(session: Session, search: StateSearch): Promise<UsedState[]> {
  const { provider, branch, environment } = search;
  const selector = (branch ?? environment) === undefined ? { mainBranch: true } : { branch, environment };
  const query = checkQuery({ provider, selectors: [selector] });
  const pacts = await selectPacts(session, await requireApplication(session, provider), query);

  const uses: (Omit<UsedState, 'consumers'> & { consumer: string })[][] = [];
  for (const [{ documentId }] of groupBy(pacts, ({ contentId }) => contentId).values()) {
    const { json, consumer } = readPactDocument({ source: 'A pact', text: await readPactText(session, documentId) });
    uses.push(
      interactionsIn(json)
        .flatMap(statesOf)
        .map((state) => ({ ...state, consumer })),
    );
  }
  return [...groupBy(uses.flat(), ({ params = {}, name }) => canonicalJson([name, params]))]
    .sort(([oneKey, [one]], [otherKey, [other]]) => compareText(one.name, other.name) || compareText(oneKey, otherKey))
    .map(([, group]) => ({
      name: group[0].name,
      params: group[0].params,
      consumers: [...new Set(group.map(({ consumer }) => consumer))].sort(compareText),
    }));
}

/** Unlike the verifier's reading, it refuses nothing: one odd pact must not hide the states of the others. */
function statesOf(interaction: JsonObject): Omit<UsedState, 'consumers'>[] {
  return STATE_KEYS.flatMap((key) => own(interaction, key) ?? []).flatMap((state) => {
    const [name, params] = isObject(state) ? [own(state, 'name'), own(state, 'params')] : [state];
    if (typeof name !== 'string' || name === '') return [];
    return [{ name, params: isObject(params) && Object.keys(params).length > 0 ? params : undefined }];
  });
}
