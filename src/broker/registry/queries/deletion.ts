import { sql } from 'kysely';
import type { Session } from '../../database/store';
import { removeContents } from '../../maintenance/queries/prune';
import type { Application } from './applications';

/** A branch whose head is about to go gets the version that joined it before, or goes too. */
export async function moveHeadsFrom(session: Session, versionIds: number[]): Promise<void> {
  await session.deleteFrom('branch_versions').where('version_id', 'in', versionIds).execute();
  const lastJoined = sql<number>`(select version_id from branch_versions where branch_id = branches.id order by id desc limit 1)`;
  await session
    .deleteFrom('branches')
    .where('head_version_id', 'in', versionIds)
    .where(lastJoined, 'is', null)
    .execute();
  await session
    .updateTable('branches')
    .set({ head_version_id: lastJoined })
    .where('head_version_id', 'in', versionIds)
    .execute();
}

/** After its pacts have gone. */
export async function removePair(
  session: Session,
  consumerId: number,
  provider: { id: number; name: string },
): Promise<void> {
  const pair = { consumer_id: consumerId, provider_id: provider.id };
  const contents = await session
    .selectFrom('contents')
    .select('id')
    .where((where) => where.and(pair))
    .execute();
  await removeContents(
    session,
    contents.map(({ id }) => id),
  );
  await session
    .deleteFrom('integrations')
    .where((where) => where.and(pair))
    .execute();
  for (const table of ['unpublished_pacts', 'dropped_providers'] as const)
    await session
      .deleteFrom(table)
      .where('consumer_id', '=', consumerId)
      .where('provider', '=', provider.name)
      .execute();
}

/** After its versions, and the pacts with it, have gone. */
export async function removeApplication(session: Session, { id, name }: Application): Promise<void> {
  const isEitherSide = sql<boolean>`${id} in (consumer_id, provider_id)`;
  const contents = await session.selectFrom('contents').select('id').where(isEitherSide).execute();
  await removeContents(
    session,
    contents.map((content) => content.id),
  );
  await session.deleteFrom('integrations').where(isEitherSide).execute();
  for (const table of ['unpublished_pacts', 'dropped_providers'] as const)
    await session.deleteFrom(table).where('provider', '=', name).execute();
  for (const table of ['labels', 'cleaned_versions'] as const)
    await session.deleteFrom(table).where('application_id', '=', id).execute();
  await session.deleteFrom('applications').where('id', '=', id).execute();
}
