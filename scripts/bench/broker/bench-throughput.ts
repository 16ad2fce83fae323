import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { startPostgres } from '../../postgres';
import { HANDFAST } from '../measure';
import { Client } from './client';
import { putUnderLoad, REQUESTS_OF_A_BUILD } from './load';
import { seed } from './seed';
import { serve } from './server-process';

/** The first release, and the schema that it knows. */
const BASELINE = { commit: 'a57950e', schema: 8 };
const LOAD = { clients: 50, seconds: 15, days: 5 };

/** Today's broker beside the first release's, on the same history and under the same load. */
export async function benchThroughput(scratch: string): Promise<void> {
  const baseline = join(
    process.env.HANDFAST_BENCH_BASELINE ?? buildBaseline(join(scratch, 'baseline')),
    'dist/cli/main.js',
  );
  console.log(`Requests a second from ${LOAD.clients} clients: commit ${BASELINE.commit}, and now`);
  report('SQLite', await rateOf(baseline, join(scratch, 'before.db')), await rateOf(HANDFAST, join(scratch, 'now.db')));
  report('PostgreSQL', await onPostgres(baseline), await onPostgres(HANDFAST));
}

function buildBaseline(folder: string): string {
  mkdirSync(folder);
  execFileSync('tar', ['-x', '-C', folder], {
    input: execFileSync('git', ['archive', BASELINE.commit], { maxBuffer: 2 ** 28 }),
  });
  for (const args of [
    ['ci', '--ignore-scripts'],
    ['run', 'build'],
  ])
    execFileSync('npm', args, { cwd: folder, stdio: 'ignore' });
  return folder;
}

async function onPostgres(program: string): Promise<number> {
  const postgres = await startPostgres();
  return rateOf(program, postgres.url).finally(() => postgres.end());
}

async function rateOf(program: string, database: string): Promise<number> {
  await seed(database, LOAD.days, BASELINE.schema);
  const server = await serve(database, program);
  const { builds, errors, lostWrites } = await putUnderLoad(new Client(server.url), LOAD.clients, LOAD.seconds).finally(
    () => server.stop(),
  );
  if (errors.length + lostWrites > 0)
    throw new Error(`${lostWrites} lost writes and ${errors.length} errors. ${errors[0] ?? ''}`);
  return (builds * REQUESTS_OF_A_BUILD) / LOAD.seconds;
}

function report(database: string, before: number, now: number): void {
  console.log(
    `  ${database.padEnd(12)}${before.toFixed(0).padStart(6)}${now.toFixed(0).padStart(6)}  ${(now / before).toFixed(2)} times as many`,
  );
}
