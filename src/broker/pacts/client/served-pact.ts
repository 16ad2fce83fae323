import type { PactText } from '../../../support/files/read-files';
import { fixedUrl } from '../../client/addresses';
import type { Remote } from '../../client/remote';
import { Resource } from '../../client/resource';
import { environmentsOf } from '../../registry/client/live-versions';
import type { LiveVersion } from '../../registry/interface';
import type { PactName } from '../interface';
import type { PactToVerify } from '../verification';
import { publishResult } from './publish-result';

/** A pact's text as it was sent, and the same as a document, for the links that a broker adds. */
export interface ServedPact extends PactText {
  document: Resource;
}

export function pactUrl({ base }: Remote, { provider, consumer, consumerVersion }: PactName): URL {
  return fixedUrl(base, 'pacts', 'provider', provider, 'consumer', consumer, 'version', consumerVersion);
}

export async function downloadPact(remote: Remote, url: URL): Promise<ServedPact> {
  const pact = await remote.client.send({ method: 'GET', url });
  return { ...pact, document: Resource.parse(pact, remote.base) };
}

export function consumerOf({ document }: ServedPact): string | undefined {
  return document.text('consumer', 'name');
}

export function toPactToVerify(remote: Remote, pact: ServedPact, liveVersions: LiveVersion[]): PactToVerify {
  const { source, text, document } = pact;
  return {
    source,
    text,
    consumerVersions: versionsOf(document).map((number) => ({
      number,
      environments: environmentsOf(liveVersions, consumerOf(pact), number),
    })),
    publishResult: (result) => publishResult(remote, document, result),
  };
}

/** Every broker names the newest version with this content. Some also list the selected ones, in no stated order. */
function versionsOf(document: Resource): string[] {
  const newest = document.text('_links', 'pb:consumer-version', 'name');
  const selected = document.list('_links', 'pb:consumer-versions').flatMap((link) => link.text('name') ?? []);
  const leadsTheList = newest !== undefined && (selected.length === 0 || selected.includes(newest));
  return [...new Set(leadsTheList ? [newest, ...selected] : selected)];
}
