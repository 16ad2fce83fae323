import { sql } from 'kysely';
import { isDatabaseUrl } from '../../../src/broker/database/address';
import { migrate } from '../../../src/broker/database/migrate';
import { openDatabase } from '../../../src/broker/database/open-store';
import { insertRows } from '../../../src/broker/maintenance/queries/rows';
import { History } from './history';

const BATCH_ROWS = 200;

/** By bulk insert. References are not checked on the way, which is quicker and lets a branch name a later head. */
export async function seed(address: string, days: number, schema?: number): Promise<void> {
  const database = await openDatabase(address, { create: true });
  const history = new History(days);
  const uncheckedReferences = isDatabaseUrl(address)
    ? sql`set local session_replication_role = replica`
    : sql`pragma defer_foreign_keys = on`;
  await database.store.write(async (session) => {
    await migrate(session, database, schema);
    await uncheckedReferences.execute(session);
    for (const tables of history.byDay()) {
      for (const [table, rows] of tables) {
        while (rows.length > 0) await insertRows(session, table, rows.splice(0, BATCH_ROWS));
      }
    }
    for (const [table, lastId] of history.lastIds) await database.dialect.continueFrom(session, table, lastId);
  });
  await database.store.close();
}
