// `npm run store-data`: before a release with a new schema, stores what it writes, for all later releases to open.
import Connection from 'libsql';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { insertSignIn } from '../../src/broker/access/queries/sign-ins';
import { insertToken } from '../../src/broker/access/queries/tokens';
import { NEWEST_SCHEMA } from '../../src/broker/database/migrate';
import { openStore } from '../../src/broker/database/open-store';
import { beginImport, finishImports } from '../../src/broker/import/queries/runs';
import { openBroker } from '../../src/broker/open-broker';
import { addLabel } from '../../src/broker/registry/service/applications';
import { digestOf } from '../../src/core/pact/content-identity';
import { messageOf } from '../../src/support/errors';
import { ROOT, type Folder } from './folder';
import { MANIFEST } from './manifest';
import { compiledStates, link, newProject, nodeTest } from './project';
import { words } from './release';
import { withShop } from './shop';
import { MIGRATIONS_FOLDER, sampleToken, storedFolder } from './stored';

async function writePacts(project: Folder): Promise<void> {
  const tests = nodeTest(project, 'consumer', 'cjs');
  await project.run([...words('handfast record --pact-dir pacts/v4 --'), ...tests]);
  await project.run([...words('handfast record --pact-dir pacts/v3 --spec 3 --'), ...tests]);
  await project.run(words('handfast import mobile.yaml --consumer mobile --provider shop --pact-dir pacts/imported'));
}

async function writeHistory(project: Folder): Promise<void> {
  const handfast = (line: string, exitCode?: number): Promise<string> =>
    project.run(words(`handfast ${line}`), exitCode);
  const verify = `verify --provider shop --states ${compiledStates(project)} --publish-verification-results`;

  await handfast('publish pacts/v3/storefront-shop.json --consumer-app-version 0 --branch main');
  await handfast(
    'create-webhook https://ci.example/builds --request POST --header X-Job:verify --contract-published ' +
      '--provider shop --description Verify',
  );
  await handfast('publish pacts/v4 pacts/imported --consumer-app-version 1 --branch main --tag stable');
  await handfast('clean --older-than 0 --keep-last 1');
  await handfast('create-environment --name staging');
  await withShop(async (url) => {
    await handfast(`${verify} --provider-base-url ${url} --provider-app-version 7 --provider-version-branch main`);
    await handfast(`${verify} --provider-base-url ${url}/broken --provider-app-version 8`, 1);
  });
  await handfast('publish-provider-contract openapi.yaml --provider shop --provider-app-version 9');
  await handfast('can-i-deploy --app mobile --version 1 --app shop --version 9');
  await handfast('record-deployment --app shop --version 7 --environment staging');
  await handfast('record-deployment --app shop --version 8 --environment staging');
  await handfast('record-deployment --app shop --version 7 --environment production --application-instance eu');
  await handfast('record-release --app mobile --version 1 --environment production');
}

/** A version that lacks two pacts of its recording. One of those providers is said to be gone. */
async function writeMissingPacts(database: string): Promise<void> {
  const recording = { providers: ['fax', 'mail', 'post'], whole: true };
  const metadata = { pactSpecification: { version: '3.0.0' }, handfast: { recording } };
  const interactions = [{ description: 'a letter', request: { method: 'GET', path: '/' }, response: { status: 204 } }];
  const text = JSON.stringify({ consumer: { name: 'kiosk' }, provider: { name: 'post' }, interactions, metadata });
  const broker = await openBroker({ database }, { create: false });
  await broker.publish({ version: '1', pacts: [{ source: 'kiosk-post.json', text }] });
  await broker.dropProvider({ consumer: 'kiosk', provider: 'fax', version: '1' });
  await broker.close();
}

/** No local command makes a label, a sign-in or an import, or a token that is plainly no secret. */
async function writeTheRest(database: string): Promise<void> {
  const store = await openStore(database, { create: false });
  await store.write(async (session) => {
    const token = { id: '00000000', scope: 'read', application: 'mobile', description: null } as const;
    await insertToken(session, digestOf(sampleToken()), token);
    await insertSignIn(session, digestOf('sample'), token.id, '');
    await addLabel(session, 'shop', 'backend');
    await beginImport(session, 'https://broker.example');
    await finishImports(session);
  });
  await store.close();
  new Connection(database).exec('pragma wal_checkpoint(truncate)');
}

async function storeData(scratch: string): Promise<void> {
  const folder = storedFolder(NEWEST_SCHEMA);
  if (existsSync(folder)) throw new Error(`${folder} is there already. Remove it only if it was never released.`);
  const project = newProject(scratch);
  link(project, 'zod');
  link(project, 'handfast', ROOT);
  link(project, '.bin/handfast', join(ROOT, MANIFEST.bin.handfast));
  const database = join(scratch, '.handfast/broker.db');

  await writePacts(project);
  await writeHistory(project);
  await writeMissingPacts(database);
  await writeTheRest(database);
  await project.run(words('handfast export export.jsonl'));

  for (const name of ['pacts', 'export.jsonl']) cpSync(join(scratch, name), join(folder, name), { recursive: true });
  cpSync(database, join(folder, 'broker.sqlite'));
  const digests = readdirSync(MIGRATIONS_FOLDER)
    .filter((file) => /^\d/.test(file))
    .map((file) => [file, digestOf(readFileSync(join(MIGRATIONS_FOLDER, file), 'utf8'))]);
  writeFileSync(join(folder, 'migrations.json'), `${JSON.stringify(Object.fromEntries(digests), null, 2)}\n`);
  console.log(`Wrote ${folder}. Add its number to test/store/released.e2e.test.ts.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'handfast-stored-'));
storeData(scratch)
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
