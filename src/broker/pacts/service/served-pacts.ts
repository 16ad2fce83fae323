import { codedError, HandfastError } from '../../../support/errors';
import type { Session } from '../../database/store';
import type { ContentKey } from '../../paths';
import type { StoredVersion } from '../../registry/queries/find-versions';
import { findContent, findNewestWithContent, findVersionsWithContent } from '../queries/listings';
import { findPacts, readPactText, type StoredPact } from '../queries/publications';
import { listPacts, type PactFilter } from './listings';

/** Why a content is being verified. Its address carries this from the listing to the result. */
export interface Selection {
  isWip: boolean;
  consumerVersionIds: number[];
}

export interface PactWithText {
  pact: StoredPact;
  text: string;
  isWip: boolean;
  /** The selected versions, newest first. */
  versions: StoredVersion[];
}

/** The one pact that a filter with a consumer leads to. */
export async function readPactBy(session: Session, filter: PactFilter & { consumer: string }): Promise<PactWithText> {
  const [pact] = await listPacts(session, filter);
  if (pact === undefined) throw noSuchPact(filter);
  return { pact, text: await readPactText(session, pact.documentId), isWip: false, versions: [pact.consumer] };
}

/** A selection comes from the caller, so only those of its versions count that do have this content. */
export async function readContent(session: Session, key: ContentKey, selection: Selection): Promise<PactWithText> {
  const content = await findContent(session, key);
  if (content === undefined) throw noSuchPact(key);
  const versions = await findVersionsWithContent(session, content, selection.consumerVersionIds);
  const newest = versions.length > 0 ? versions.slice(0, 1) : await findNewestWithContent(session, content);
  const [pact] = await findPacts(session, newest, [content.providerId]);
  if (pact === undefined) throw noSuchPact(key);
  return { pact, text: await readPactText(session, pact.documentId), isWip: selection.isWip, versions };
}

function noSuchPact({ consumer, provider }: Omit<ContentKey, 'hash'>): HandfastError {
  return codedError('unknown-pact', `The broker has no such pact of ${consumer} with ${provider}.`);
}
