import { interaction, pactFile, reportOf, statusesOf } from './support';

/** Closes a connection without an answer when a second request arrives on it. */
function closingApp(log) {
  const used = new WeakSet();
  return ({ method, url, socket }, response) => {
    log.push(`${method} ${url}${used.has(socket) ? ' dropped' : ''}`);
    if (used.has(socket)) return void socket.destroy();
    used.add(socket);
    response.end();
  };
}

test('a kept connection that the provider closes is no failure, and a POST is never sent twice', async () => {
  const log = [];
  const post = (name) => interaction(name, { request: { method: 'POST' } });
  const pacts = [pactFile([interaction('a'), post('b'), post('c'), interaction('d')])];
  expect((await reportOf({ pacts, app: closingApp(log) })).success).toBe(true);
  expect(log).toEqual(['GET /a', 'POST /b', 'POST /c', 'GET /d dropped', 'GET /d']);
});

test('a provider that drops a request each time does not pass', async () => {
  const app = ({ url, socket }, response) => (url === '/b' ? socket.destroy() : response.end());
  const report = await reportOf({ pacts: [pactFile([interaction('a'), interaction('b')])], app });
  expect(statusesOf(report)).toEqual(['passed', 'error']);
});

test('a request that times out on a kept connection is not sent again', async () => {
  const log = [];
  const app = ({ url }, response) => (log.push(url), url === '/a' && response.end());
  const report = await reportOf({ pacts: [pactFile([interaction('a'), interaction('b')])], app, requestTimeout: 500 });
  expect([statusesOf(report), log]).toEqual([
    ['passed', 'error'],
    ['/a', '/b'],
  ]);
});
