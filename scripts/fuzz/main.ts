import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { EXIT, notify, print } from '../../src/cli/output';
import { messageOf } from '../../src/support/errors';
import { own } from '../../src/support/json';
import { Sandbox } from './sandbox';
import { search } from './search';
import { TARGETS } from './targets';

const CAPS = { milliseconds: 10_000, megabytes: 512 };
const USAGE = `Usage: npm run fuzz -- [--seed N] [--runs N] [--corpus PACT_FOLDER] [${Object.keys(TARGETS).join('|')}]…`;

async function main(): Promise<void> {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    options: { seed: text, runs: text, corpus: text },
    allowPositionals: true,
  });
  const [seed, runs] = [Number(values.seed ?? Date.now() % 1e9), Number(values.runs ?? 5000)];
  if (!Number.isInteger(seed) || !Number.isInteger(runs) || runs < 1) throw new Error(USAGE);
  print(`Seed ${seed}. Each input may take ${CAPS.milliseconds} ms and ${CAPS.megabytes} MB of heap.`);

  const sandbox = new Sandbox(join(__dirname, 'targets', 'index.ts'), CAPS);
  try {
    for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
      const inputs = own(TARGETS, name)?.inputs(values.corpus);
      if (inputs === undefined) throw new Error(USAGE);
      const { read, refused, findings } = await search(inputs, (input) => sandbox.run(name, input), { seed, runs });
      print(`${name}: ${runs} inputs, ${read} read, ${refused} refused, ${findings.length} findings`);
      for (const { signature, detail, input } of findings) {
        const file = join(mkdtempSync(join(tmpdir(), 'handfast-fuzz-')), name);
        writeFileSync(file, input);
        print(`  FOUND ${signature}`, ...detail.split('\n').map((line) => `    ${line}`), `    Shrunk input: ${file}`);
        process.exitCode = EXIT.no;
      }
    }
  } finally {
    sandbox.close();
  }
}

main().catch((error: unknown) => {
  notify(messageOf(error).split('\n'));
  process.exitCode = EXIT.couldNotJudge;
});
