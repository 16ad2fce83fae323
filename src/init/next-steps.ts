import { DEFAULT_DATABASE } from '../broker/location';
import { DEFAULT_PACT_DIR } from '../record/output/options';
import { shellWord } from '../support/text';
import type { Project } from './project';
import type { Stack } from './stack';
import type { TestSetup } from './test-setup';

const VERSION = 'first';
const ON_VERSIONS = `In CI, use the commit in place of the version "${VERSION}".`;
const ON_BROKERS = [
  'Both projects need one broker: run "npx handfast serve", and set PACT_BROKER_BASE_URL to its address in each.',
  `Without that variable, the commands use ${DEFAULT_DATABASE} in this folder.`,
];

export function installSteps(project: Project, { packages, isTypeScript }: TestSetup, libraries: string[]): string[] {
  const needed = ['handfast', ...packages, ...(isTypeScript ? ['@types/node'] : []), ...libraries];
  const missing = needed.filter((name) => project.installedMajor(name) === undefined);
  return missing.length === 0 ? [] : ['Install what is missing:', `  ${project.installCommand} ${missing.join(' ')}`];
}

export function stackNotes({ hasMsw, hasPlaywright }: Stack): string[] {
  return [
    ...(hasMsw ? ["'handfast/msw' can serve the pact through msw, and record your own handlers."] : []),
    ...(hasPlaywright ? ["'handfast/playwright' can serve the pact to a page, and run contract tests in one."] : []),
  ];
}

export function consumerSteps(testCommand: string, consumer: string, provider: string): string[] {
  return [
    `Record the pact into ${DEFAULT_PACT_DIR}/. The command must always run all of your contract tests:`,
    `  npx handfast record -- ${testCommand}`,
    'Publish it, once it says what your client needs:',
    `  npx handfast publish ${DEFAULT_PACT_DIR} --consumer-app-version ${VERSION} --branch main`,
    "Verify it, in the provider's project:",
    `  npx handfast init provider --provider ${shellWord(provider)}`,
    'Ask the gate here. It says no until a deployed version of the provider has passed:',
    `  npx handfast can-i-deploy ${versionFlags(consumer)} --to-environment production`,
    '',
    ...ON_BROKERS,
    ON_VERSIONS,
  ];
}

export function providerSteps(testCommand: string, provider: string, hasPact: boolean): string[] {
  const getPact = [
    `It needs a pact. Copy one from a consumer into ${DEFAULT_PACT_DIR}/. For a first one, in the consumer's project:`,
    `  npx handfast init consumer --provider ${shellWord(provider)}`,
  ];
  return [
    ...(hasPact ? [] : getPact),
    `Verify the pacts in ${DEFAULT_PACT_DIR}/:`,
    `  ${testCommand}`,
    "With your app in place, verify the broker's pacts and publish the results:",
    `  PROVIDER_VERSION=${VERSION} PROVIDER_BRANCH=main ${testCommand}`,
    'Ask the gate, and record the deployment after a yes:',
    `  npx handfast can-i-deploy ${versionFlags(provider)} --to-environment production`,
    `  npx handfast record-deployment ${versionFlags(provider)} --environment production`,
    '',
    ...ON_BROKERS,
    ON_VERSIONS,
  ];
}

function versionFlags(application: string): string {
  return `--app ${shellWord(application)} --version ${VERSION}`;
}
