import { sql } from 'kysely';
import { codedError, messageOf } from '../../../support/errors';
import { parseDatabaseUrl, shownDatabase } from '../address';
import { schemaNumber, type Database } from '../migrate';
import { noDatabase, PATIENCE_MS, unusableDatabase, type OpenOptions, type Session } from '../store';
import { postgres } from './dialect';
import { PostgresStore } from './postgres-store';

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];

export async function openPostgres(database: string, options: OpenOptions): Promise<Database> {
  const url = parseDatabaseUrl(database);
  if (url === undefined) {
    throw codedError(
      'invalid-url',
      'The database URL is not of the form postgres://user:password@host:port/name. ' +
        'Percent-encode any of @ : / ? # in the user and the password.',
    );
  }
  // As in psql: the usual authorities, which mean nothing unless the host's name is checked too.
  if (url.searchParams.get('sslrootcert') === 'system') {
    url.searchParams.delete('sslrootcert');
    url.searchParams.set('sslmode', 'verify-full');
  }
  const mode = url.searchParams.get('sslmode');
  if (mode !== null && !SSL_MODES.includes(mode)) {
    throw codedError('invalid-url', `The sslmode of the database URL must be one of ${SSL_MODES.join(', ')}.`);
  }
  // The modes mean what they do to psql. The driver needs to be asked for that, and has no fallback of its own.
  url.searchParams.set('uselibpqcompat', 'true');
  if (mode !== 'allow' && mode !== 'prefer') return connect(url, options);
  url.searchParams.set('sslmode', 'prefer');
  return connect(url, options).catch((error: unknown) => {
    if (!messageOf(error).includes('does not support SSL')) throw error;
    url.searchParams.set('sslmode', 'disable');
    return connect(url, options);
  });
}

async function connect(url: URL, { create, patienceMs = PATIENCE_MS }: OpenOptions): Promise<Database> {
  const name = shownDatabase(url.href);
  const store = new PostgresStore(url, name, patienceMs);
  try {
    const schema = await store.read(async (session) => {
      await checkSettings(session, name);
      return schemaNumber(session, postgres, name);
    });
    if (schema === 0 && !create) throw noDatabase(name);
    return { store, dialect: postgres, name, schema };
  } catch (error) {
    await store.close();
    throw error;
  }
}

async function checkSettings(session: Session, name: string): Promise<void> {
  const { encoding, schema } = await session
    .selectNoFrom([
      sql<string>`current_setting('server_encoding')`.as('encoding'),
      sql<string | null>`current_schema()`.as('schema'),
    ])
    .executeTakeFirstOrThrow();
  if (encoding !== 'UTF8') {
    throw unusableDatabase(name, `its encoding is ${encoding}. Create it with ENCODING 'UTF8'`);
  }
  if (schema === null) throw unusableDatabase(name, 'its search_path names no schema that this user may use');
}
