import { now, type Session } from '../../database/store';

/** Notes those of the versions that have pacts, before they are removed. */
export async function noteCleaned(session: Session, versionIds: number[]): Promise<void> {
  await session
    .insertInto('cleaned_versions')
    .columns(['application_id', 'number', 'created_at'])
    .expression(
      session
        .selectFrom('versions')
        .select((row) => ['application_id', 'number', row.val(now()).as('created_at')])
        .where(
          'id',
          'in',
          session.selectFrom('publications').select('version_id').where('version_id', 'in', versionIds),
        ),
    )
    .execute();
}

/** Whether it was noted. */
export async function takeCleanedNote(session: Session, applicationId: number, number: string): Promise<boolean> {
  const note = await session
    .deleteFrom('cleaned_versions')
    .where('application_id', '=', applicationId)
    .where('number', '=', number)
    .returning('id')
    .executeTakeFirst();
  return note !== undefined;
}
