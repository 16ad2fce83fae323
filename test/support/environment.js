const { once } = require('node:events');
const { createServer } = require('node:http');
const { startPostgres } = require('../../scripts/postgres');

const QUICK = ['fsync=off', 'full_page_writes=off', 'autovacuum=off', 'wal_level=minimal', 'max_wal_senders=0'];

module.exports = async () => {
  // The official Pact tools, which the tests run as peers, report usage unless told not to.
  process.env.PACT_DO_NOT_TRACK = 'true';
  process.env.SCARF_ANALYTICS = 'false';
  // Tests talk only to loopback, and each of their many Node processes would read these certificates on starting.
  delete process.env.NODE_EXTRA_CA_CERTS;

  // The run's one PostgreSQL starts when a test first asks here for its address.
  let postgres;
  const desk = createServer((_request, response) => {
    postgres ??= startPostgres([...QUICK, 'max_connections=300', 'shared_buffers=32MB']);
    postgres.then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(500).end(error.message),
    );
  });
  await once(desk.listen(0, '127.0.0.1').unref(), 'listening');
  process.env.HANDFAST_TEST_POSTGRES_DESK = `http://127.0.0.1:${desk.address().port}`;
  globalThis.endPostgres = async () => {
    desk.close();
    await (await postgres?.catch(() => undefined))?.end();
  };
};
