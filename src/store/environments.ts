import { randomUUID } from 'node:crypto';
import { compareText } from '../pact/json';
import { now, type Session } from './store';

export interface Contact {
  name?: string;
  emailAddress?: string;
}

export interface Environment {
  uuid: string;
  name: string;
  displayName: string;
  production: boolean;
  contacts: Contact[];
}

export async function findEnvironmentId(session: Session, name: string): Promise<number | undefined> {
  const environment = await session.selectFrom('environments').select('id').where('name', '=', name).executeTakeFirst();
  return environment?.id;
}

export async function listEnvironments(session: Session): Promise<Environment[]> {
  const rows = await session
    .selectFrom('environments')
    .select(['uuid', 'name', 'display_name as displayName', 'production', 'contacts'])
    .execute();
  return rows
    .map((row) => ({ ...row, production: row.production === 1, contacts: JSON.parse(row.contacts) as Contact[] }))
    .sort((a, b) => compareText(a.name, b.name));
}

export async function insertEnvironment(session: Session, fields: Omit<Environment, 'uuid'>): Promise<Environment> {
  const uuid = randomUUID();
  await session
    .insertInto('environments')
    .values({
      uuid,
      name: fields.name,
      display_name: fields.displayName,
      production: fields.production ? 1 : 0,
      contacts: JSON.stringify(fields.contacts),
      created_at: now(),
    })
    .execute();
  return { uuid, ...fields };
}
