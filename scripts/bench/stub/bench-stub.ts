import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { peakMegabytes } from '../measure';
import { answerOf, KINDS, pactWith, type Call } from './kinds';
import { startStub, type StubProcess } from './stub-process';

const SIZES = [30, 3000];
/** The official server slows down sharply as one pact grows, so small pacts are its good case. */
const PER_KIND_IN_PACT = 1;
const WARM_UP = 20;
const REQUESTS = 60;
/** A prime, so that the requests are spread over the whole pact. */
const STRIDE = 7919;

interface Contender {
  label: string;
  perKind: number;
  server: StubProcess;
}

/** The request for a turn, and the body that must come back. A miss has none. */
type Ask = (n: number, salt: number) => { call: Call; answer?: object };

export async function benchStub(scratch: string): Promise<void> {
  const contenders: Contender[] = [];
  try {
    for (const size of SIZES) {
      const perKind = size / Object.keys(KINDS).length;
      const folder = mkdtempSync(join(scratch, 'stub-'));
      for (let first = 0; first < perKind; first += PER_KIND_IN_PACT) {
        writeFileSync(join(folder, `${first}.json`), JSON.stringify(pactWith(first, PER_KIND_IN_PACT)));
      }
      for (const tool of ['official', 'Handfast'] as const) {
        contenders.push({ label: `${tool} ${size}`, perKind, server: await startStub(tool, folder) });
      }
    }
    console.log('Stub server, median ms for a request');
    printRow('', ...contenders.map(({ label }) => label));
    for (const [name, kind] of Object.entries(KINDS)) {
      await compare(name, contenders, (n, salt) => ({ call: kind.call(n, salt), answer: answerOf(name, n) }));
    }
    await compare('no match', contenders, (_, salt) => ({ call: { path: `/search?page=1&q=unknown-${salt}` } }));
    printRow('peak MB', ...contenders.map(({ server }) => peakMegabytes(server.pid).toFixed(0)));
  } finally {
    await Promise.all(contenders.map(({ server }) => server.stop()));
  }
}

async function compare(name: string, contenders: Contender[], ask: Ask): Promise<void> {
  const times = contenders.map((): number[] => []);
  for (let turn = 0; turn < WARM_UP + REQUESTS; turn += 1) {
    for (const [index, { label, perKind, server }] of contenders.entries()) {
      const { call, answer } = ask((turn * STRIDE) % perKind, 1_000_000 + turn);
      const started = performance.now();
      const { status, body } = await server.send(call);
      if (turn >= WARM_UP) times[index]?.push(performance.now() - started);
      const isRight = answer ? status === 200 && isDeepStrictEqual(JSON.parse(body), answer) : status >= 400;
      if (!isRight) throw new Error(`${label} answered ${call.path} with ${status} ${body}`);
    }
  }
  const medians = times.map((list) => list.toSorted((a, b) => a - b)[REQUESTS / 2] ?? 0);
  const [smallPeer = 0, small = 0, peer = 0, large = 0] = medians;
  const faults = [
    ...(large > peer || small > smallPeer ? ['slower than the official'] : []),
    ...(large > 2 * small ? ['over twice 30'] : []),
  ];
  printRow(name, ...medians.map((median) => median.toFixed(2)), faults.join(', '));
  if (faults.length > 0) process.exitCode = 1;
}

function printRow(label: string, ...cells: string[]): void {
  console.log(`  ${label.padEnd(32)}${cells.map((cell) => ` ${cell.padStart(14)}`).join('')}`.trimEnd());
}
