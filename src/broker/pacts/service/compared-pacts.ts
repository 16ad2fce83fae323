import type { Session } from '../../database/store';
import { findVersions } from '../../registry/queries/find-versions';
import { requireApplication } from '../../registry/service/lookups';
import { findEarlierPublisher } from '../queries/history';
import { findPublishingVersions } from '../queries/listings';
import { findPacts, type StoredPact } from '../queries/publications';
import { labelVersions, type LabelledVersion } from './labelled-versions';
import { readPactBy, type PactWithText } from './served-pacts';

export interface Comparison {
  provider: string;
  consumer: string;
  /** Without it, the newest version with a pact. */
  to?: string;
  /** Without it, the predecessor. */
  from?: string;
  /** Goes back past the predecessors that have the same content. */
  skipsSame?: boolean;
}

export interface ComparedPacts {
  current: PactWithText;
  previous?: PactWithText;
}

export async function readComparedPacts(session: Session, comparison: Comparison): Promise<ComparedPacts> {
  const { provider, consumer, to, from, skipsSame = false } = comparison;
  const current = await readPactBy(session, { provider, consumer, version: to, latest: true });
  const version = from ?? (await findPredecessor(session, current.pact, skipsSame));
  return {
    current,
    previous: version === undefined ? undefined : await readPactBy(session, { provider, consumer, version }),
  };
}

/** The newest earlier version with a pact for this provider: on the same branch, or else on the main branch, or else any. */
async function findPredecessor(session: Session, pact: StoredPact, skipsSame: boolean): Promise<string | undefined> {
  const { mainBranch } = await requireApplication(session, pact.consumer.application);
  const [own] = await labelVersions(session, [pact.consumer]);
  let before = pact.consumer.id;
  for (const branches of [own?.branches ?? [], mainBranch === null ? [] : [mainBranch], undefined]) {
    const found = await findEarlierPublisher(session, pact, { branches, before, isDistinct: skipsSame });
    if (found !== undefined) return found.number;
    // This line has always had the one content. What other lines did since it began is no part of its past.
    before = (await findEarlierPublisher(session, pact, { branches, before, isOldest: true }))?.id ?? before;
  }
  return undefined;
}

/** The versions that a person may want to compare. All have a pact with the provider. */
export interface Choices {
  predecessor?: string;
  /** The last version before it with another content. */
  lastDistinct?: string;
  /** The head of the main branch. */
  main?: { branch: string; version: string };
  /** The two that are compared, the head of the main branch, the live ones and the most recent. Newest first. */
  versions: LabelledVersion[];
}

const RECENT_VERSIONS = 50;

export async function listChoices(session: Session, { current, previous }: ComparedPacts): Promise<Choices> {
  const { pact } = current;
  const consumer = await requireApplication(session, pact.consumer.application);
  const [head] = await findVersions(session, [consumer.id], { mainBranch: true, latest: true });
  const live = await findVersions(session, [consumer.id], { live: {} });
  const withPact = (await findPacts(session, [head ?? [], live].flat(), [pact.providerId])).map((one) => one.consumer);
  const recent = await findPublishingVersions(session, consumer, pact.providerId, { limit: RECENT_VERSIONS });
  const main = withPact.find(({ id }) => id === head?.id);
  return {
    predecessor: await findPredecessor(session, pact, false),
    lastDistinct: await findPredecessor(session, pact, true),
    main: main && consumer.mainBranch !== null ? { branch: consumer.mainBranch, version: main.number } : undefined,
    versions: await labelVersions(session, [pact.consumer, previous?.pact.consumer ?? [], withPact, recent].flat()),
  };
}
