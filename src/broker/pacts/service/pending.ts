import type { Session } from '../../database/store';
import type { Application } from '../../registry/queries/applications';
import { findRecentHeads } from '../../registry/queries/find-versions';
import { hasPassed, type PassFilter, type ProviderLine } from '../queries/passes';
import { findPacts, isContentLive, type StoredPact } from '../queries/publications';
import type { PactQuery } from '../verification';

const WIP_MEMORY_MS = 30 * 24 * 60 * 60 * 1000;

/** Why a failure of this pact would not fail the build, or nothing if it would. */
export async function whyPending(
  session: Session,
  pact: StoredPact,
  query: PactQuery,
  isWip: boolean,
): Promise<string | undefined> {
  if (!(isWip || query.includePending) || (await isContentLive(session, pact))) return undefined;
  if (isWip) return 'is work in progress: no selector picked it';
  const lines = linesOf(query);
  const notPassed = await firstNotPassed(session, pact, lines.length === 0 ? [{}] : lines.map((line) => ({ line })));
  return notPassed && `is pending: ${pact.provider} has not passed it yet${describeLine(notPassed.line)}`;
}

/** The recent pacts of consumers' branch heads and tags that no selector picked and that the provider has yet to pass. */
export async function findWipPacts(
  session: Session,
  provider: Application,
  query: PactQuery,
  selected: StoredPact[],
): Promise<StoredPact[]> {
  const { includeWipSince } = query;
  if (includeWipSince === undefined) return [];
  const heads = await findRecentHeads(session, provider.id, includeWipSince);
  const picked = new Set(selected.map(({ contentId }) => contentId));
  const since = new Date(Date.now() - WIP_MEMORY_MS).toISOString();
  const filters = linesOf(query).map((line) => ({ line, exceptAsWip: true, ...('branch' in line && { since }) }));

  const found: StoredPact[] = [];
  for (const pact of await findPacts(session, heads, [provider.id])) {
    if (!picked.has(pact.contentId) && (await firstNotPassed(session, pact, filters))) found.push(pact);
  }
  return found;
}

function linesOf({ providerBranch, providerTags = [] }: PactQuery): ProviderLine[] {
  return providerBranch === undefined ? providerTags.map((tag) => ({ tag })) : [{ branch: providerBranch }];
}

async function firstNotPassed(
  session: Session,
  pact: StoredPact,
  filters: PassFilter[],
): Promise<PassFilter | undefined> {
  for (const filter of filters) if (!(await hasPassed(session, pact, filter))) return filter;
  return undefined;
}

function describeLine(line: ProviderLine | undefined): string {
  if (line === undefined) return '';
  return 'branch' in line ? ` on the branch ${line.branch}` : ` with the tag ${line.tag}`;
}
