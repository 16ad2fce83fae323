import { codedError, HandfastError, reworded } from '../../../support/errors';
import { own } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Remote } from '../../client/remote';
import { readPublication } from '../checks';
import { CONTENT_STATUSES, type ContentStatus, type Publication, type PublishedPact } from '../interface';
import type { PactDocument } from '../pact-document';

/** The protocol takes one consumer at a time, so it is each consumer's pacts that are published all or not at all. */
export async function publish(remote: Remote, publication: Publication): Promise<PublishedPact[]> {
  const byConsumer = groupBy(readPublication(publication), ({ consumer }) => consumer);
  const url = (await remote.index()).requireLink('pb:publish-contracts');
  const published: PublishedPact[] = [];
  for (const pacts of byConsumer.values()) {
    try {
      published.push(...(await publishConsumer(remote, url, pacts, publication)));
    } catch (error) {
      if (published.length === 0 || !(error instanceof HandfastError)) throw error;
      const done = [...new Set(published.map(({ consumer }) => consumer))].join(', ');
      throw reworded(error, `${error.message}\nBefore that, the pacts of ${done} were published.`);
    }
  }
  return published;
}

async function publishConsumer(
  remote: Remote,
  url: URL,
  pacts: [PactDocument, ...PactDocument[]],
  { version, branch, tags, buildUrl, merge }: Publication,
): Promise<PublishedPact[]> {
  const answer = await remote.submit('POST', url, {
    pacticipantName: pacts[0].consumer,
    pacticipantVersionNumber: version,
    branch,
    tags,
    buildUrl,
    contracts: pacts.map(({ consumer, provider, text }) => ({
      consumerName: consumer,
      providerName: provider,
      specification: 'pact',
      contentType: 'application/json',
      content: Buffer.from(text).toString('base64'),
      onConflict: merge ? 'merge' : 'overwrite',
    })),
  });
  const receipts = answer.requireList('_links', 'pb:contracts');
  if (receipts.length < pacts.length) {
    const count = `${receipts.length} of the ${pacts.length} pacts of ${pacts[0].consumer}`;
    throw codedError('unexpected-answer', `The broker confirmed only ${count}.`);
  }
  return pacts.map(({ consumer, provider }, index) => {
    const status = receipts[index]?.text('status');
    return { consumer, provider, status: isStatus(status) ? status : undefined };
  });
}

function isStatus(text = ''): text is ContentStatus {
  return own<string>(CONTENT_STATUSES, text) !== undefined;
}
