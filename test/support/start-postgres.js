const { startPostgres } = require('../../scripts/postgres');
const setEnvironment = require('./environment');

const QUICK = ['fsync=off', 'full_page_writes=off', 'autovacuum=off', 'wal_level=minimal', 'max_wal_senders=0'];

/** One PostgreSQL for the whole run. If there is none to start, the run fails here, before any test. */
module.exports = async () => {
  setEnvironment();
  globalThis.postgres = await startPostgres([...QUICK, 'max_connections=300', 'shared_buffers=32MB']);
  process.env.HANDFAST_TEST_POSTGRES = globalThis.postgres.url;
};
