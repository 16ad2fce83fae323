import { EXIT, notify, print } from '../../src/cli/output';
import { messageOf } from '../../src/support/errors';
import { compatibilitySuite } from './compatibility/compatibility-suite';
import { gateSuite } from './gate/gate-suite';
import { importSuite } from './import';
import { matchingSuite } from './matching/matching-suite';
import { openApiSuite } from './openapi/openapi-suite';
import { specificationSuite } from './specification/specification-suite';
import type { CaseResult, Suite } from './suite';
import { pactsSuite } from './verifier/pacts-suite';

const SUITES: Record<string, Suite> = {
  gate: gateSuite,
  import: importSuite,
  specification: specificationSuite,
  matching: matchingSuite,
  compatibility: compatibilitySuite,
  pacts: pactsSuite,
  openapi: openApiSuite,
};

async function main([dataFolder, ...chosen]: string[]): Promise<void> {
  if (dataFolder === undefined || chosen.some((name) => !Object.hasOwn(SUITES, name)))
    throw new Error(`Usage: npm run conformance -- DATA_FOLDER [${Object.keys(SUITES).join('|')}]...`);
  const all: CaseResult[] = [];
  for (const [suiteName, suite] of Object.entries(SUITES)) {
    if (chosen.length > 0 && !chosen.includes(suiteName)) continue;
    const results = await suite(dataFolder);
    for (const { name, failure } of results) {
      if (failure !== undefined)
        print(`FAILED ${suiteName}: ${name}`, ...failure.split('\n').map((line) => `  ${line}`));
    }
    print(`${suiteName}: ${results.length} cases, ${tally(results)}`, ...describeExceptions(results));
    all.push(...results);
  }
  print(tally(all));
  if (all.some(({ failure }) => failure !== undefined)) process.exitCode = EXIT.no;
}

function tally(results: CaseResult[]): string {
  const failed = results.filter(({ failure }) => failure !== undefined).length;
  const excepted = results.filter(({ exception }) => exception !== undefined).length;
  return `${results.length - failed - excepted} passed, ${excepted} listed with a reason, ${failed} failed`;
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
