import type { Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { Branch } from '../queries/branches';
import { searchBranches, searchVersions, type Found } from '../queries/search-versions';
import { findVersionDetails, type StoredVersionDetails } from '../queries/version-details';
import { requireApplication } from './lookups';

export interface SearchResult {
  versions: Found<StoredVersionDetails>;
  branches: Found<Branch>;
}

/** A whole name finds only itself, so that `main` does not find `domain`. Any other text finds the names that contain it. */
export async function searchApplication(
  session: Session,
  name: string,
  { text, branch }: { text: string; branch?: string },
  pages: Record<keyof SearchResult, Page>,
): Promise<SearchResult> {
  const application = await requireApplication(session, name);
  const isExact =
    text !== '' &&
    (await searchVersions(session, application, { text, isExact: true }, { offset: 0, limit: 1 })).total > 0;
  const { items, total } = await searchVersions(session, application, { text, isExact, branch }, pages.versions);
  return {
    versions: {
      items: await findVersionDetails(
        session,
        items.map(({ id }) => id),
      ),
      total,
    },
    branches: await searchBranches(session, application, { text, isExact }, pages.branches),
  };
}
