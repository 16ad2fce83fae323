import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import { compareText } from '../../../support/json';
import { now, type Session } from '../../database/store';
import type { Tables } from '../../database/tables';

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
  createdAt?: string;
}

type Fields = Omit<Environment, 'uuid' | 'createdAt'>;
type EnvironmentRow = Selectable<Tables['environments']>;

export async function findEnvironmentId(session: Session, name: string): Promise<number | undefined> {
  const environment = await session.selectFrom('environments').select('id').where('name', '=', name).executeTakeFirst();
  return environment?.id;
}

export async function findEnvironment(session: Session, uuid: string): Promise<Environment | undefined> {
  const row = await session.selectFrom('environments').selectAll().where('uuid', '=', uuid).executeTakeFirst();
  return row && environmentOf(row);
}

export async function listEnvironments(session: Session): Promise<Environment[]> {
  const rows = await session.selectFrom('environments').selectAll().execute();
  return rows.map(environmentOf).sort((a, b) => compareText(a.name, b.name));
}

export async function insertEnvironment(session: Session, fields: Fields): Promise<Environment> {
  const row = { ...columnsOf(fields), uuid: randomUUID(), created_at: now() };
  await session.insertInto('environments').values(row).execute();
  return environmentOf(row);
}

export async function replaceEnvironment(session: Session, environment: Environment): Promise<void> {
  await session.updateTable('environments').set(columnsOf(environment)).where('uuid', '=', environment.uuid).execute();
}

/** With the records that have ended there. One that is live makes the database refuse. */
export async function removeEnvironment(session: Session, uuid: string): Promise<void> {
  const id = session.selectFrom('environments').select('id').where('uuid', '=', uuid);
  await session.deleteFrom('placements').where('environment_id', '=', id).where('ended_at', 'is not', null).execute();
  await session.deleteFrom('environments').where('uuid', '=', uuid).execute();
}

function columnsOf(fields: Fields): Omit<EnvironmentRow, 'id' | 'uuid' | 'created_at'> {
  const { name, displayName, production, contacts } = fields;
  return { name, display_name: displayName, production: production ? 1 : 0, contacts: JSON.stringify(contacts) };
}

function environmentOf(row: Omit<EnvironmentRow, 'id'>): Environment {
  return {
    uuid: row.uuid,
    name: row.name,
    displayName: row.display_name,
    production: row.production === 1,
    contacts: JSON.parse(row.contacts) as Contact[],
    createdAt: row.created_at,
  };
}
