import { EXIT, notify, print } from '../../src/cli/output';
import { messageOf } from '../../src/support/errors';
import { gateSuite } from './gate/gate-suite';
import { openApiSuite } from './openapi/openapi-suite';
import type { CaseResult, Suite } from './suite';
import { pactsSuite } from './verifier/pacts-suite';
import { specificationSuite } from './verifier/specification-suite';

const SUITES: Record<string, Suite> = {
  gate: gateSuite,
  specification: specificationSuite,
  pacts: pactsSuite,
  openapi: openApiSuite,
};

async function main([dataFolder, ...extra]: string[]): Promise<void> {
  if (dataFolder === undefined || extra.length > 0) throw new Error('Usage: npm run conformance -- DATA_FOLDER');
  const all: CaseResult[] = [];
  for (const [suiteName, suite] of Object.entries(SUITES)) {
    const results = await suite(dataFolder);
    for (const { name, failure } of results) {
      if (failure !== undefined)
        print(`FAILED ${suiteName}: ${name}`, ...failure.split('\n').map((line) => `  ${line}`));
    }
    print(`${suiteName}: ${results.length} cases`, ...describeExceptions(results));
    all.push(...results);
  }
  const failed = all.filter(({ failure }) => failure !== undefined).length;
  const excepted = all.filter(({ exception }) => exception !== undefined).length;
  print(`${all.length - failed - excepted} passed, ${excepted} listed with a reason, ${failed} failed`);
  if (failed > 0) process.exitCode = EXIT.no;
}

function describeExceptions(results: CaseResult[]): string[] {
  const reasons = new Set(results.flatMap(({ exception }) => exception ?? []));
  return [...reasons].flatMap((reason) => [
    `  ${reason}`,
    ...results.filter(({ exception }) => exception === reason).map(({ name }) => `    ${name}`),
  ]);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  notify(...messageOf(error).split('\n'));
  process.exitCode = EXIT.couldNotJudge;
});
