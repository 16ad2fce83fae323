/** A release pipeline for the example shop, run with the real commands. It fails if any step turns out otherwise. */
import { stubFromPact } from 'handfast/nock';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createApp } from '../../provider/app';
import { openDatabase } from '../../provider/database';
import { paymentsClient } from '../../provider/payments/client';
import { paymentsPact } from '../../provider/payments/pact';
import { renaming, wherever, withChangedAnswers, type Change } from './changed-shop';
import { handfast, jest, ROOT } from './handfast-command';

const CONSUMERS = ['storefront', 'fulfilment', 'kiosk'];
/** Made anew on each run, and kept for a look afterwards. */
const DATA = '.handfast/demo';
const BROKER = `${DATA}/broker.db`;

interface Expected {
  exitCode?: number;
  /** Each of these must be in the output. Only the first line that matches each is shown. */
  shows?: RegExp[];
}

async function step(command: string, { exitCode = 0, shows = [] }: Expected = {}, variables = {}): Promise<void> {
  const [name = '', ...args] = command.split(' ');
  const database = name === 'record' ? [] : ['--database', BROKER];
  console.log(`$ handfast ${command}`);
  const outcome = await handfast([name, ...database, ...args], variables);
  const shown = shows.map((pattern) => outcome.lines.find((line) => pattern.test(line)));
  if (outcome.exitCode !== exitCode || shown.includes(undefined)) {
    const wanted = [`exit code ${exitCode}`, ...shows.map(String)].join(', ');
    throw new Error(
      [...outcome.lines, '', `This step gave exit code ${outcome.exitCode}. Expected: ${wanted}`].join('\n'),
    );
  }
  for (const line of shown) console.log(`    ${line}`);
}

function canIDeploy(application: string, version: number, expected: Expected): Promise<void> {
  return step(`can-i-deploy --app ${application} --version ${version} --to-environment production`, expected);
}

function publish(pacts: string, version: number): Promise<void> {
  return step(`publish ${pacts} --consumer-app-version ${version} --branch main`);
}

function deploy(application: string, version: number): Promise<void> {
  return step(`record-deployment --app ${application} --version ${version} --environment production`);
}

interface ShopVersion {
  version: number;
  change?: Change;
  states?: string;
}

/** Starts a version of the shop on a new database, and verifies it against the broker's pacts. */
async function verifyShop(
  { version, change = (body) => body, states = 'states/index.ts' }: ShopVersion,
  expected: Expected,
): Promise<void> {
  const file = join(ROOT, DATA, `shop-${version}.db`);
  const database = openDatabase(file);
  const payments = stubFromPact(paymentsPact);
  const app = createApp({ database, payments: paymentsClient(), logError: () => undefined });
  const server = withChangedAnswers(app, change).listen(0, '127.0.0.1');
  try {
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const where = `--provider shop --provider-base-url ${url} --states ${states}`;
    await step(`verify ${where} --provider-app-version ${version} --publish-verification-results`, expected, {
      SHOP_DATABASE: file,
    });
  } finally {
    server.close();
    database.close();
    await payments.stop();
  }
}

const YES = { shows: [/^Yes: /] };
const ALL_PASS = { shows: [/: \d+ passed, 0 failed$/] };

async function gateOnPayments(): Promise<void> {
  const version = '--provider payments --provider-app-version 1 --branch main';
  await step(`publish-provider-contract provider/payments/openapi.yaml ${version}`, { shows: [/^Published /] });
  await deploy('payments', 1);
  await canIDeploy('shop', 1, { shows: [/^shop 1 +payments 1 +passed \(document check/, /^Yes: /] });
}

const KIOSK_PACTS = 'consumer/kiosk/pacts';

async function testKiosk(): Promise<void> {
  console.log('$ npx jest --config consumer/kiosk/jest.config.js    # these tests use pact-js');
  rmSync(join(ROOT, KIOSK_PACTS), { recursive: true, force: true });
  const { exitCode, lines } = await jest('consumer/kiosk/jest.config.js');
  if (exitCode !== 0) throw new Error(lines.join('\n'));
}

async function tellStory(): Promise<void> {
  rmSync(join(ROOT, DATA), { recursive: true, force: true });
  mkdirSync(join(ROOT, DATA), { recursive: true });

  console.log("1. The consumers' tests record their pacts. Nothing is verified yet, so the gate says no.");
  await step('record -- npx jest --config consumer/jest.config.js', {
    shows: [/storefront-shop.json/, /fulfilment-shop.json/, /shop-payments.json/],
  });
  await testKiosk();
  await publish(`pacts ${KIOSK_PACTS}`, 1);
  await canIDeploy('storefront', 1, { exitCode: 1, shows: [/^No: /] });

  console.log("\n2. The shop's answers and events are verified, with payments stubbed from the shop's own pact.");
  await verifyShop({ version: 1 }, ALL_PASS);

  console.log('\n3. Payments is a third party that replays no pacts, so the gate checks its OpenAPI document.');
  await gateOnPayments();

  console.log('\n4. The shop is deployed. Now the gate says yes to the consumers, and they follow.');
  await deploy('shop', 1);
  for (const name of CONSUMERS) {
    await canIDeploy(name, 1, YES);
    await deploy(name, 1);
  }

  console.log('\n5. Shop 2 adds the field "rating" to products. That breaks nobody.');
  await publish('pacts/shop-payments.json', 2);
  await verifyShop({ version: 2, change: wherever('price', (product) => ({ ...product, rating: 4.5 })) }, ALL_PASS);
  await canIDeploy('shop', 2, YES);

  console.log('\n6. Shop 3 renames "price" in products and "orderId" in events. Verification names who breaks.');
  await publish('pacts/shop-payments.json', 3);
  await verifyShop(
    { version: 3, change: renaming('price', 'cost'), states: 'scripts/demo/shop-3-states.ts' },
    {
      exitCode: 1,
      shows: [
        /^FAILED storefront 1 \(in production\): /,
        /\.price: /,
        /^FAILED fulfilment 1 \(in production\): an order was /,
        /\.orderId: /,
        /passed, [1-9]\d* failed$/,
      ],
    },
  );
  await canIDeploy('shop', 3, { exitCode: 1, shows: [/^No: .*3 failed/] });
  console.log('\nEvery step turned out as it should. The output is abridged. To see the data in a browser, run:');
  console.log(`  npx handfast serve --database ${BROKER}`);
}

tellStory().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
