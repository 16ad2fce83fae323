/** `npm run bench -- [start] [record] [verify] [soak] [broker] [throughput] [stub] [openapi]` */
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchStart } from './bench-start';
import { benchBroker } from './broker/bench-broker';
import { benchThroughput } from './broker/bench-throughput';
import { HANDFAST, measure, median, row, times, workload, type Measurement } from './measure';
import { benchOpenApi } from './openapi/bench-openapi';
import { benchStub } from './stub/bench-stub';

const scratch = mkdtempSync(join(tmpdir(), 'handfast-bench-'));
const newFolder = (): string => mkdtempSync(join(scratch, 'pacts-'));

function record(folder: string, ...sizes: number[]): Promise<Measurement> {
  return measure([
    HANDFAST,
    'record',
    '--pact-dir',
    folder,
    '--',
    process.execPath,
    workload('record-handfast'),
    ...sizes.map(String),
  ]);
}

async function benchRecording(): Promise<void> {
  console.log('Recording one pact');
  const peer = await median(() => measure([workload('record-pact-js'), '300', newFolder()]));
  row('300, pact-js', peer);
  const migrated = (count: string): Promise<Measurement> =>
    median(() => measure([workload('record-pact-js'), count, newFolder(), 'handfast/pact']));
  const [moved, movedLarge] = [await migrated('300'), await migrated('3000')];
  row('300, the same on handfast/pact', moved, `${times(peer, moved)} as fast`);
  row('3,000, the same on handfast/pact', movedLarge, `${times(movedLarge, moved)} as long as 300`);
  const small = await median(() => record(newFolder(), 300));
  row('300, Handfast', small, `${times(peer, small)} as fast`);
  const large = await median(() => record(newFolder(), 3000));
  row('3,000, Handfast', large, `${times(large, small)} as long as 300`);
}

async function recordedPact(...sizes: number[]): Promise<string> {
  const folder = newFolder();
  await record(folder, ...sizes);
  return join(folder, 'web-shop.json');
}

async function compareVerifiers(label: string, pacts: string[], withPeer: boolean): Promise<Measurement> {
  const verify = (tool: string): Promise<Measurement> => measure([workload('verify'), tool, ...pacts]);
  const peer = withPeer ? await verify('pact-js') : undefined;
  if (peer) row(`${label}, pact-js`, peer);
  const floor = await median(() => verify('floor'));
  row(`${label}, floor`, floor);
  const ours = await median(() => verify('handfast'));
  row(`${label}, Handfast`, ours, `${peer ? `${times(peer, ours)} as fast, ` : ''}${times(ours, floor)} the floor`);
  return ours;
}

async function benchVerifying(): Promise<void> {
  console.log('Verifying, with states');
  await compareVerifiers('500', [await recordedPact(500)], true);
  const versions = [];
  for (let version = 0; version < 5; version += 1) versions.push(await recordedPact(100, version, 90));
  await compareVerifiers('5 × 100 sharing 90', versions, true);
  const small = await compareVerifiers('3,000', [await recordedPact(3000)], false);
  const large = await compareVerifiers('10,000', [await recordedPact(10_000)], false);
  console.log(`  10,000 take ${times(large, small)} as long as 3,000`);
}

async function soak(): Promise<void> {
  console.log('Consumer tests beside a busy process');
  const busy = spawn(process.execPath, ['-e', 'for (const end = Date.now() + 600_000; Date.now() < end; );'], {
    stdio: 'ignore',
  });
  const outcome = await measure([workload('soak'), '20000']).finally(() => busy.kill());
  const counts = outcome.output.trim().split('\n').at(-1) ?? '';
  row('20,000, Handfast', outcome, counts);
  if (counts !== '{"falseFailures":0,"falsePasses":0}') process.exitCode = 1;
}

const BENCHMARKS: Record<string, () => Promise<void>> = {
  start: benchStart,
  record: benchRecording,
  verify: benchVerifying,
  soak,
  broker: () => benchBroker(scratch),
  throughput: () => benchThroughput(scratch),
  stub: () => benchStub(scratch),
  openapi: () => benchOpenApi(scratch),
};

async function main(): Promise<void> {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
  for (const name of names) {
    const benchmark = BENCHMARKS[name];
    if (benchmark === undefined)
      throw new Error(`There is no benchmark "${name}". Use ${Object.keys(BENCHMARKS).join(', ')}.`);
    await benchmark();
  }
}

main()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
