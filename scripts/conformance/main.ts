import { EXIT, notify, print } from '../../src/cli/output';
import { messageOf } from '../../src/errors';
import { gateSuite } from './gate-suite';
import type { CaseResult, Suite } from './suite';

const SUITES: Record<string, Suite> = { gate: gateSuite };

async function main([dataFolder, ...extra]: string[]): Promise<void> {
  if (dataFolder === undefined || extra.length > 0) throw new Error('Usage: npm run conformance -- DATA_FOLDER');
  const all: CaseResult[] = [];
  for (const [suiteName, suite] of Object.entries(SUITES)) {
    const results = await suite(dataFolder);
    for (const { name, failure } of results) {
      if (failure !== undefined)
        print(`FAILED ${suiteName}: ${name}`, ...failure.split('\n').map((line) => `  ${line}`));
    }
    print(`${suiteName}: ${results.length} cases`);
    all.push(...results);
  }
  const failed = all.filter(({ failure }) => failure !== undefined).length;
  print(`${all.length - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = EXIT.no;
}

main(process.argv.slice(2)).catch((error: unknown) => {
  notify(...messageOf(error).split('\n'));
  process.exitCode = EXIT.couldNotJudge;
});
