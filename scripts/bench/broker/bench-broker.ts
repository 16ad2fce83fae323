import { join } from 'node:path';
import { startPostgres } from '../../postgres';
import { peakMegabytes } from '../measure';
import { Client } from './client';
import { putUnderLoad, REQUESTS_OF_A_BUILD } from './load';
import { PAGES, QUESTIONS, timeQuestion } from './questions';
import { seed } from './seed';
import { serve, type ServerProcess } from './server-process';

/** 200 applications with a version a day, and ten results for each. */
const DAYS = { small: 5, large: 500 };
const LOAD = { clients: 50, seconds: 60 };
const LIMITS = { slowdown: 2, pageMs: 100, megabytes: 300 };

export async function benchBroker(scratch: string): Promise<void> {
  await benchDatabase('SQLite', join(scratch, 'small.db'), join(scratch, 'large.db'));
  const [small, large] = await Promise.all([startPostgres(), startPostgres()]);
  await benchDatabase('PostgreSQL', small.url, large.url).finally(() => Promise.all([small.end(), large.end()]));
}

async function benchDatabase(title: string, small: string, large: string): Promise<void> {
  console.log(`The broker on ${title}: median (95th percentile) with 1,000 and with 100,000 versions`);
  await seed(small, DAYS.small);
  await seed(large, DAYS.large);
  const servers = [await serve(small), await serve(large)] as const;
  try {
    await compare(servers.map(({ url }) => new Client(url)));
    await loadUp(servers[1]);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

async function compare(clients: Client[]): Promise<void> {
  const at = (times: number[], share: number): number => times[Math.floor(times.length * share)] ?? NaN;
  const shown = (times: number[]): string =>
    `${at(times, 0.5).toFixed(1)} ms (${at(times, 0.95).toFixed(1)})`.padStart(18);
  for (const [label, question] of Object.entries({ ...QUESTIONS, ...PAGES })) {
    const [small = [], large = []] = await timeQuestion(question, clients);
    const slowdown = at(large, 0.5) / at(small, 0.5);
    // A longer history fills a page with more rows, so its limit is a time.
    const isWithinLimit = label in PAGES ? at(large, 0.5) <= LIMITS.pageMs : slowdown <= LIMITS.slowdown;
    report(label, `${shown(small)}${shown(large)}  ${slowdown.toFixed(2)} times as long`, isWithinLimit);
  }
}

async function loadUp({ url, pid }: ServerProcess): Promise<void> {
  const { builds, errors, lostWrites } = await putUnderLoad(new Client(url), LOAD.clients, LOAD.seconds);
  const rate = Math.round((builds * REQUESTS_OF_A_BUILD) / LOAD.seconds);
  const outcome = `${rate} requests a second, ${builds * 2} writes, ${errors.length} errors, ${lostWrites} lost writes`;
  report(`${LOAD.clients} clients for ${LOAD.seconds} s`, outcome, errors.length + lostWrites === 0);
  if (errors.length > 0) console.log(`    The first error: ${errors[0]}`);
  const megabytes = peakMegabytes(pid);
  report("the server's peak memory", `${megabytes.toFixed(0)} MB`, megabytes < LIMITS.megabytes);
}

function report(label: string, figures: string, isWithinLimit: boolean): void {
  console.log(`  ${label.padEnd(34)}${figures}${isWithinLimit ? '' : '  MISSED'}`);
  if (!isWithinLimit) process.exitCode = 1;
}
