import { codedError } from '../../support/errors';
import type { Publication } from './interface';
import { checkVersion } from '../registry/checks';
import { readPactDocument, type PactDocument } from './pact-document';

/** Refuses what no broker would take, before any of it is sent or stored. */
export function readPublication({ pacts, ...details }: Publication): PactDocument[] {
  const documents = pacts.map(readPactDocument);
  const consumer = documents[0]?.consumer;
  if (consumer === undefined) throw codedError('no-pacts', 'There are no pacts to publish.');
  checkVersion({ ...details, application: consumer });
  return documents;
}
