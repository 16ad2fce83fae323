// Usage: run.js LIBRARY SCENARIOS OUTPUT. Writes each scenario's verdict, what its test saw, and its pact.
const { once } = require('node:events');
const { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const [library, scenarios, output] = process.argv.slice(2);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function outcomeOf(scenario) {
  const dir = mkdtempSync(join(tmpdir(), 'handfast-pact-js-'));
  const options = { consumer: 'web', provider: 'shop', dir, logLevel: 'error' };
  const port = await freePort();
  const outcome = await (async () => scenario(require(library), options, port))().then(
    (seen) => ({ passed: true, seen }),
    (error) => ({ passed: false, error: String(error.message) }),
  );
  const file = join(dir, 'web-shop.json');
  const pact = existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  rmSync(dir, { recursive: true });
  return { ...outcome, pact };
}

// pact-js's mock now and then misses a request that it has answered. Handfast gets one try.
const MAY_BE_A_MISS = /but not received|did not match actual|fetch failed/;

async function main() {
  const outcomes = {};
  for (const [name, scenario] of Object.entries(require(`./${scenarios}`))) {
    outcomes[name] = await outcomeOf(scenario);
    for (let tries = 1; tries < 3 && library.startsWith('@') && MAY_BE_A_MISS.test(outcomes[name].error); tries += 1)
      outcomes[name] = await outcomeOf(scenario);
  }
  writeFileSync(output, JSON.stringify(outcomes));
  process.exit(0);
}

main();
