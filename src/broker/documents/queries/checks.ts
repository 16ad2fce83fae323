import type { SelectQueryBuilder } from 'kysely';
import type { CheckSummary } from '../../../core/gate/facts';
import { inBatches, now, type Session } from '../../database/store';
import type { Tables } from '../../database/tables';

export interface CheckKey {
  contentId: number;
  openApiId: number;
  /** A digest of the earlier documents, or empty. */
  earlier: string;
}

export interface NewCheck extends CheckKey {
  checker: string;
  expiresAt?: string;
  summary: CheckSummary;
  findings: object[];
}

/** This checker's stored checks of any of the contents with any of the documents, unless they have expired. */
export async function findChecks(
  session: Session,
  checker: string,
  keys: CheckKey[],
): Promise<(CheckKey & { checkedAt: string; summary: CheckSummary })[]> {
  const [contentIds, openApiIds] = [keys.map((key) => key.contentId), keys.map((key) => key.openApiId)];
  const rows = await inBatches(contentIds, (contents) =>
    inBatches(openApiIds, (documents) =>
      validChecks(session, checker)
        .select(['content_id as contentId', 'openapi_id as openApiId', 'earlier', 'created_at as checkedAt', 'summary'])
        .where('content_id', 'in', contents)
        .where('openapi_id', 'in', documents)
        .execute(),
    ),
  );
  return rows.map((row) => ({ ...row, summary: JSON.parse(row.summary) as CheckSummary }));
}

/** As JSON. */
export async function readFindings(session: Session, checker: string, key: CheckKey): Promise<string> {
  const { findings } = await session
    .selectFrom('document_checks')
    .select('findings')
    .where((where) =>
      where.and({ checker, content_id: key.contentId, openapi_id: key.openApiId, earlier: key.earlier }),
    )
    .executeTakeFirstOrThrow();
  return findings;
}

function validChecks(session: Session, checker: string): SelectQueryBuilder<Tables, 'document_checks', object> {
  return session
    .selectFrom('document_checks')
    .where('checker', '=', checker)
    .where((where) => where.or([where('expires_at', 'is', null), where('expires_at', '>', now())]));
}

/** The first text that was published with the content. */
export async function readContentText(session: Session, contentId: number): Promise<string | undefined> {
  const first = session
    .selectFrom('publications')
    .select('document_id')
    .where('content_id', '=', contentId)
    .orderBy('id')
    .limit(1);
  return (await session.selectFrom('documents').select('text').where('id', '=', first).executeTakeFirst())?.text;
}

/** Does nothing if `clean` has removed either side since the check began. */
export async function saveCheck(session: Session, check: NewCheck): Promise<void> {
  const sides = await session
    .selectFrom(['contents', 'openapi_documents'])
    .select('contents.id')
    .where('contents.id', '=', check.contentId)
    .where('openapi_documents.id', '=', check.openApiId)
    .executeTakeFirst();
  if (sides === undefined) return;
  const outcome = {
    created_at: now(),
    expires_at: check.expiresAt ?? null,
    summary: JSON.stringify(check.summary),
    findings: JSON.stringify(check.findings),
  };
  await session
    .insertInto('document_checks')
    .values({
      content_id: check.contentId,
      openapi_id: check.openApiId,
      earlier: check.earlier,
      checker: check.checker,
      ...outcome,
    })
    .onConflict((conflict) => conflict.columns(['content_id', 'openapi_id', 'earlier', 'checker']).doUpdateSet(outcome))
    .execute();
}
