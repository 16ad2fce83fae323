// The process in which the engine runs. It judges only what comes over HTTP, so each value travels over loopback.
const { once } = require('node:events');
const { writeFileSync } = require('node:fs');
const { createServer, request } = require('node:http');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
// Not the package's `Verifier`, which keeps the mismatches to itself.
const { getFfiLib } = require('@pact-foundation/pact-core/src/ffi');

const MAX_MEMORY_MB = 600;
const REQUEST = 0;
const SPECIFICATION_V4 = 5;
const MATCHED = 204;
const file = join(process.argv[2], 'pact.json');
const engine = getFfiLib('error');

/** An ordinary exit would wait for the engine's thread, which may never end. */
const die = () => process.kill(process.pid, 'SIGKILL');

process.on('disconnect', die);
setInterval(() => {
  if (process.memoryUsage.rss() < MAX_MEMORY_MB * 2 ** 20) return;
  console.error(`It used more than ${MAX_MEMORY_MB} MB.`);
  die();
}, 10);

process.on('message', async (task) => process.send(await (task.requests ? judgeRequests(task) : verify(task))));

async function verify({ pact, answers }) {
  const server = createServer(({ url }, response) => {
    const { status, headers, body } = answers[Number(url.slice(1))];
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  writeFileSync(file, pact);

  const verifier = engine.pactffiVerifierNewForApplication('oracle', '1');
  engine.pactffiVerifierSetProviderInfo(verifier, 'provider', 'http', '127.0.0.1', server.address().port, '/');
  // The parent has the time limit. The engine's own would fail an interaction on a busy machine.
  engine.pactffiVerifierSetVerificationOptions(verifier, false, 3_600_000);
  engine.pactffiVerifierAddFileSource(verifier, file);
  await new Promise((resolve) => engine.pactffiVerifierExecute(verifier, resolve));
  const report = JSON.parse(engine.pactffiVerifierJson(verifier));
  engine.pactffiVerifierShutdown(verifier);
  server.close();
  return report;
}

async function judgeRequests({ requests }) {
  const verdicts = [];
  for (const { expected, actual } of requests) {
    const port = startMock(expected);
    const status = await send(port, actual);
    if (status !== MATCHED && status !== 500)
      throw new Error(`The mock answered ${status} to ${JSON.stringify(actual)}.`);
    verdicts.push(status === MATCHED ? [] : await recordedMismatches(port));
    engine.pactffiCleanupMockServer(port);
  }
  return verdicts;
}

// The engine never frees a pact, so one serves all mocks. A new interaction replaces the one of the same name.
const mocked = engine.pactffiNewPact('consumer', 'provider');
engine.pactffiWithSpecification(mocked, SPECIFICATION_V4);

/** The binding cannot start a mock from a pact file. */
function startMock({ method, path, query = {}, headers = {}, contentType, body, rules }) {
  const interaction = engine.pactffiNewInteraction(mocked, 'request');
  engine.pactffiWithRequest(interaction, method, path);
  // A setter would read a bare text as JSON if it could.
  const plain = (value) => JSON.stringify({ value });
  for (const [name, values] of Object.entries(query))
    values.forEach((value, index) => engine.pactffiWithQueryParameter(interaction, name, index, value));
  for (const [name, value] of Object.entries(headers))
    engine.pactffiWithHeader(interaction, REQUEST, name, 0, plain(value));
  if (body !== undefined) engine.pactffiWithBody(interaction, REQUEST, contentType, body);
  if (!engine.pactffiWithMatchingRules(interaction, REQUEST, rules)) throw new Error(`It cannot read ${rules}.`);
  engine.pactffiResponseStatus(interaction, String(MATCHED));
  const port = engine.pactffiCreateMockServerForTransport(mocked, '127.0.0.1', 0, 'http', '');
  if (port <= 0) throw new Error(`It could not start a mock: ${port}.`);
  return port;
}

async function send(port, { target, headers, body }) {
  const sent = request({ host: '127.0.0.1', port, method: 'POST', path: target, headers, agent: false }).end(body);
  const [response] = await once(sent, 'response');
  await once(response.resume(), 'end');
  return response.statusCode;
}

/** The mock answers before it records. */
async function recordedMismatches(port) {
  for (;;) {
    const record = JSON.parse(engine.pactffiMockServerMismatches(port)).find(({ type }) => type !== 'missing-request');
    if (record) return record.mismatches?.length > 0 ? record.mismatches : [{ type: record.type }];
    await sleep(1);
  }
}
