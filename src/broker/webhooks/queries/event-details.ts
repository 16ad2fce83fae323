import type { Session } from '../../database/store';
import type { ApplicationFilter } from '../interface';
import type { EventApplication } from './deliveries';

export interface PublicationKey {
  versionId: number;
  providerId: number;
}

export interface PublicationFacts extends PublicationKey {
  consumerId: number;
  contentId: number;
  hash: string;
  buildUrl: string | null;
}

export interface ResultFacts {
  id: number;
  success: boolean;
  contentId: number;
  providerId: number;
  providerVersionId: number;
  buildUrl: string | null;
}

export async function readEventApplication(
  session: Session,
  applicationId: number,
  versionId?: number,
): Promise<EventApplication> {
  const { name } = await session
    .selectFrom('applications')
    .select('name')
    .where('id', '=', applicationId)
    .executeTakeFirstOrThrow();
  const labels = await session
    .selectFrom('labels')
    .select('name')
    .where('application_id', '=', applicationId)
    .orderBy('id')
    .execute();
  const application = { name, labels: labels.map((label) => label.name) };
  if (versionId === undefined) return application;

  const { number, branch } = await session
    .selectFrom('versions')
    .leftJoin('branch_versions', 'version_id', 'versions.id')
    .leftJoin('branches', 'branches.id', 'branch_id')
    .select(['number', 'branches.name as branch'])
    .where('versions.id', '=', versionId)
    .orderBy('branch_versions.id', 'desc')
    .executeTakeFirstOrThrow();
  const tags = await session
    .selectFrom('tags')
    .select('name')
    .where('version_id', '=', versionId)
    .orderBy('id')
    .execute();
  return { ...application, version: number, branch: branch ?? undefined, tags: tags.map((tag) => tag.name) };
}

export function findPublicationFacts(session: Session, key: PublicationKey): Promise<PublicationFacts | undefined> {
  return session
    .selectFrom('publications')
    .innerJoin('contents', 'contents.id', 'content_id')
    .innerJoin('versions', 'versions.id', 'version_id')
    .select(['version_id as versionId', 'contents.provider_id as providerId', 'contents.consumer_id as consumerId'])
    .select(['content_id as contentId', 'hash', 'build_url as buildUrl'])
    .where('version_id', '=', key.versionId)
    .where('publications.provider_id', '=', key.providerId)
    .executeTakeFirst();
}

/** The content of the pair's last pact before this one: among the versions with the tag, or else those with none. */
export async function findPreviousContentId(
  session: Session,
  { consumerId, providerId, versionId }: PublicationFacts,
  tag: string | undefined,
): Promise<number | undefined> {
  const pacts = session.selectFrom('publications').select('content_id').where('provider_id', '=', providerId).limit(1);
  const previous =
    tag === undefined
      ? pacts
          .where('consumer_id', '=', consumerId)
          .where('version_id', '<', versionId)
          .where((where) =>
            where.not(
              where.exists(
                where.selectFrom('tags').select('id').whereRef('tags.version_id', '=', 'publications.version_id'),
              ),
            ),
          )
          .orderBy('version_id', 'desc')
      : pacts
          .innerJoin('tags', 'tags.version_id', 'publications.version_id')
          .where('application_id', '=', consumerId)
          .where('name', '=', tag)
          .where('tags.version_id', '<', versionId)
          .orderBy('tags.version_id', 'desc');
  return (await previous.executeTakeFirst())?.content_id;
}

export async function findNewestVersionId(session: Session, contentId: number): Promise<number | undefined> {
  const { id } = await session
    .selectFrom('publications')
    .select(({ fn }) => fn.max<number | null>('version_id').as('id'))
    .where('content_id', '=', contentId)
    .executeTakeFirstOrThrow();
  return id ?? undefined;
}

/** The newest pact between two applications that match the filters. */
export function findNewestPublication(
  session: Session,
  filters: { consumer?: ApplicationFilter; provider?: ApplicationFilter },
): Promise<PublicationKey | undefined> {
  let pairs = session.selectFrom('integrations');
  for (const role of ['consumer', 'provider'] as const) {
    const { name, label } = filters[role] ?? {};
    const named = session.selectFrom('applications').select('id');
    const labelled = session.selectFrom('labels').select('application_id');
    if (name !== undefined) pairs = pairs.where(`${role}_id`, 'in', named.where('name', '=', name));
    if (label !== undefined) pairs = pairs.where(`${role}_id`, 'in', labelled.where('name', '=', label));
  }
  const newest = pairs.select('provider_id as providerId').select((pair) =>
    pair
      .selectFrom('publications')
      .select(({ fn }) => fn.max('version_id').as('id'))
      .whereRef('publications.consumer_id', '=', 'integrations.consumer_id')
      .whereRef('publications.provider_id', '=', 'integrations.provider_id')
      .as('versionId'),
  );
  return session
    .selectFrom(newest.as('newest'))
    .selectAll()
    .where('versionId', 'is not', null)
    .orderBy('versionId', 'desc')
    .orderBy('providerId')
    .limit(1)
    .$narrowType<{ versionId: number }>()
    .executeTakeFirst();
}

export async function readResultFacts(session: Session, id: number): Promise<ResultFacts> {
  const row = await session
    .selectFrom('results')
    .innerJoin('contents', 'contents.id', 'content_id')
    .select(['success', 'content_id as contentId', 'provider_id as providerId'])
    .select(['provider_version_id as providerVersionId', 'build_url as buildUrl'])
    .where('results.id', '=', id)
    .executeTakeFirstOrThrow();
  return { ...row, id, success: row.success === 1 };
}

export async function findNewestResult(session: Session, contentId: number): Promise<ResultFacts | undefined> {
  const { id } = await session
    .selectFrom('results')
    .select(({ fn }) => fn.max<number | null>('id').as('id'))
    .where('content_id', '=', contentId)
    .executeTakeFirstOrThrow();
  return id === null ? undefined : readResultFacts(session, id);
}
