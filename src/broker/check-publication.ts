import { HandfastError } from '../errors';
import { checkName, checkOptionalName } from '../gate/names';
import { checkBuildUrl } from './check-result';
import { readPactDocument, type PactDocument } from './pact-document';
import type { Publication } from './parts/pacts';

/** Refuses what no broker would take, before any of it is sent or stored. */
export function readPublication({ pacts, version, branch, tags = [], buildUrl }: Publication): PactDocument[] {
  const documents = pacts.map(readPactDocument);
  const consumer = documents[0]?.consumer;
  if (consumer === undefined) throw new HandfastError('no-pacts', 'There are no pacts to publish.');
  checkName(version, `The version of ${consumer}`);
  checkOptionalName(branch, `The branch of ${consumer}`);
  for (const tag of tags) checkName(tag, `A tag of ${consumer}`);
  checkBuildUrl(buildUrl);
  return documents;
}
