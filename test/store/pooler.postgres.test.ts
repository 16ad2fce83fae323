import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { refusal, Story } from '../broker/support';
import { runSql } from './support';

const SERVER = new URL(process.env.HANDFAST_TEST_POSTGRES ?? '');

async function ownDatabase(name: string): Promise<string> {
  await runSql(SERVER.href, `create database ${name}`);
  return new URL(name, SERVER).href;
}

test('several processes share one connection of PgBouncer in transaction mode, by a socket', async () => {
  await ownDatabase('pooled');
  const { username, password, port } = SERVER;
  const folder = mkdtempSync('/tmp/handfast-pgbouncer-');
  chmodSync(folder, 0o777);
  writeFileSync(join(folder, 'users'), `"${username}" "${password}"`);
  const settings = [
    'pool_mode = transaction',
    'default_pool_size = 1',
    `unix_socket_dir = ${folder}`,
    'auth_type = plain',
    `auth_file = ${folder}/users`,
  ];
  writeFileSync(
    join(folder, 'ini'),
    ['[databases]', `pooled = host=127.0.0.1 port=${port}`, '[pgbouncer]', ...settings].join('\n'),
  );
  const asUser = process.getuid?.() === 0 ? ['-u', 'nobody'] : [];
  const pooler = spawn('pgbouncer', [...asUser, join(folder, 'ini')], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  try {
    await new Promise((resolve, reject) => {
      let log = '';
      pooler.on('error', () => reject(new Error('This test needs PgBouncer: apt-get install pgbouncer.')));
      pooler.on('exit', () => reject(new Error(log)));
      pooler.stderr.on('data', (chunk) => (log += chunk).includes('process up') && resolve(undefined));
    });
    const address = `postgres://${username}:${password}@:6432/pooled?host=${folder}`;
    const stories = [await Story.begin(address), await Story.begin(address), await Story.begin(address)];
    await Promise.all(stories.map((story, index) => story.publish(`web ${index}`, 'shop')));
    await stories[0]?.verify('web 0', 'shop 1', true);
    await stories[1]?.deploy('shop 1');
    for (const story of stories) expect((await story.ask('web 2')).deployable).toBe(true);
  } finally {
    if (pooler.kill('SIGQUIT')) await once(pooler, 'exit');
    rmSync(folder, { recursive: true, force: true });
  }
});

test('writes work again once the database is no longer read-only', async () => {
  const database = await ownDatabase('standby');
  await (await Story.begin(database)).version('web 1');
  await runSql(SERVER.href, 'alter database standby set default_transaction_read_only = on');
  const story = await Story.begin(database);
  await expect(story.version('web 2')).rejects.toEqual(refusal('unusable-database', 'read-only'));
  await runSql(SERVER.href, 'alter database standby reset default_transaction_read_only');
  await story.version('web 2');
  expect(await story.broker.describeVersion({ application: 'web' })).toMatchObject({ version: '2' });
});
