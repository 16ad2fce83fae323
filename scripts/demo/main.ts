/** A release pipeline for the example shop, run with the real commands. It fails if any step turns out otherwise. */
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createApp } from '../../provider/app';
import { openDatabase } from '../../provider/database';
import { wherever, withChangedAnswers, type Change } from './changed-shop';
import { handfast } from './handfast-command';

const CONSUMERS = ['storefront', 'fulfilment'];
const scratch = mkdtempSync(join(tmpdir(), 'handfast-demo-'));

interface Expected {
  exitCode?: number;
  /** Each of these must be in the output. Only the first line that matches each is shown. */
  shows?: RegExp[];
}

async function step(command: string, { exitCode = 0, shows = [] }: Expected = {}, variables = {}): Promise<void> {
  const [name = '', ...args] = command.split(' ');
  const database = name === 'record' ? [] : ['--database', join(scratch, 'broker.db')];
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
  return step(`can-i-deploy --pacticipant ${application} --version ${version} --to-environment production`, expected);
}

function deploy(application: string, version: number): Promise<void> {
  return step(`record-deployment --pacticipant ${application} --version ${version} --environment production`);
}

/** Starts a version of the shop on a new database, and verifies it against the broker's pacts. */
async function verifyShop(version: number, change: Change, expected: Expected): Promise<void> {
  const file = join(scratch, `shop-${version}.db`);
  const database = openDatabase(file);
  const server = withChangedAnswers(createApp({ database, logError: () => undefined }), change).listen(0, '127.0.0.1');
  try {
    await once(server, 'listening');
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const where = `--provider shop --provider-base-url ${url} --states states/index.ts`;
    await step(`verify ${where} --provider-app-version ${version} --publish-verification-results`, expected, {
      SHOP_DATABASE: file,
    });
  } finally {
    server.close();
    database.close();
  }
}

const YES = { shows: [/^Yes: /] };
const ALL_PASS = { shows: [/: \d+ passed, 0 failed$/] };

async function tellStory(): Promise<void> {
  console.log("1. The consumers' tests record their pacts. Nothing is verified yet, so the gate says no.");
  await step('record -- npx jest --config consumer/jest.config.js', {
    shows: CONSUMERS.map((name) => new RegExp(`${name}-shop.json`)),
  });
  for (const name of CONSUMERS) await step(`publish pacts/${name}-shop.json --consumer-app-version 1 --branch main`);
  await canIDeploy('storefront', 1, { exitCode: 1, shows: [/^No: /] });

  console.log('\n2. The running shop is verified and deployed. Now the gate says yes, and the consumers follow.');
  await verifyShop(1, (body) => body, ALL_PASS);
  await deploy('shop', 1);
  for (const name of CONSUMERS) {
    await canIDeploy(name, 1, YES);
    await deploy(name, 1);
  }

  console.log('\n3. Shop 2 adds the field "rating" to products. That breaks nobody.');
  await verifyShop(
    2,
    wherever('price', (product) => ({ ...product, rating: 4.5 })),
    ALL_PASS,
  );
  await canIDeploy('shop', 2, YES);

  console.log('\n4. Shop 3 renames "price" to "cost". Verification names who breaks, and the gate refuses it.');
  await verifyShop(
    3,
    wherever('price', ({ price, ...product }) => ({ ...product, cost: price })),
    {
      exitCode: 1,
      shows: [/^FAILED storefront 1 \(in production\): /, /\.price: /, /passed, [1-9]\d* failed$/],
    },
  );
  await canIDeploy('shop', 3, { exitCode: 1, shows: [/^No: .*1 failed/] });
  console.log(
    '\nEvery step turned out as it should. The output is abridged, and the broker was a temporary --database.',
  );
}

tellStory()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
