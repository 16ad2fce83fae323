import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HandfastError, messageOf } from '../errors';
import { DEFAULT_PACT_DIR } from '../record/output/options';
import { shellWord } from '../report/text';
import { Project } from './project';
import { consumerTest, providerTest } from './templates';
import { detectTestSetup, type TestSetup } from './test-setup';

export type Role = 'consumer' | 'provider';

export interface Names {
  consumer?: string;
  provider?: string;
}

interface Scaffold {
  file: string;
  text: string;
  /** What the file is. */
  about: string;
  nextSteps: string[];
}

const EXAMPLE_PROVIDER = 'example-api';

/** Adds one test file to the project in a folder, and returns what to tell its user. */
export function initProject(folder: string, role: Role, names: Names): string[] {
  const project = new Project(folder);
  const setup = detectTestSetup(project);
  const { file, text, about, nextSteps } = (role === 'consumer' ? forConsumer : forProvider)(project, setup, names);
  const missing = missingPackages(project, setup);
  writeNew(project, file, text);

  const language = setup.isTypeScript ? 'TypeScript' : `JavaScript, ${setup.usesImport ? 'ESM' : 'CommonJS'}`;
  return [
    `Wrote ${file} (${setup.runner}, ${language}).`,
    about,
    '',
    ...(missing.length === 0 ? [] : ['Install what is missing:', `  ${project.installCommand} ${missing.join(' ')}`]),
    ...nextSteps,
  ];
}

function forConsumer(project: Project, setup: TestSetup, names: Names): Scaffold {
  const { consumer = ownName(project, 'consumer'), provider = EXAMPLE_PROVIDER } = names;
  const file = contractFile(setup, provider);
  const rename = names.provider === undefined ? ", and the provider's real name" : '';
  return {
    file,
    text: consumerTest(setup, consumer, provider),
    about: `It is a first contract of ${consumer} with ${provider}. Put in your own client at its TODO${rename}.`,
    nextSteps: [
      `Record the pact into ${DEFAULT_PACT_DIR}/ (later, with a command that runs all of your contract tests):`,
      `  npx handfast record -- ${setup.command} ${file}`,
      "Then verify it, in the provider's project:",
      `  npx handfast init provider --provider ${shellWord(provider)}`,
    ],
  };
}

function forProvider(project: Project, setup: TestSetup, names: Names): Scaffold {
  const pacts = project.has(DEFAULT_PACT_DIR) ? readdirSync(join(project.folder, DEFAULT_PACT_DIR)) : [];
  const hasPactWith = (name: string): boolean => pacts.some((pact) => pact.endsWith(`-${name}.json`));
  const followsExample = hasPactWith(EXAMPLE_PROVIDER) || project.has(contractFile(setup, EXAMPLE_PROVIDER));
  const provider = names.provider ?? (followsExample ? EXAMPLE_PROVIDER : ownName(project, 'provider'));
  const file = testFile(setup, provider, 'provider');
  const pact = `${DEFAULT_PACT_DIR}/${names.consumer ?? 'CONSUMER'}-${provider}.json`;
  const getPact = [
    `It needs a pact. Record one in the consumer's project, and copy it here as ${pact}. For a first one:`,
    `  npx handfast init consumer --provider ${shellWord(provider)}`,
  ];
  return {
    file,
    text: providerTest(setup, provider, DEFAULT_PACT_DIR),
    about: `It verifies a PLACEHOLDER for ${provider}, and publishes nothing, until you put in your app at its TODOs.`,
    nextSteps: [...(hasPactWith(provider) ? [] : getPact), 'Verify:', `  ${setup.command} ${file}`],
  };
}

function ownName({ name }: Project, role: Role): string {
  if (name !== undefined) return name;
  throw new HandfastError('invalid-option', `package.json has no name. Name this application with --${role}.`);
}

function contractFile(setup: TestSetup, provider: string): string {
  return testFile(setup, provider, 'contract');
}

function testFile({ folder, mark, extension }: TestSetup, provider: string, kind: string): string {
  const words = provider.toLowerCase().match(/[a-z\d]+/g) ?? ['api'];
  return `${folder}/${words.join('-')}.${kind}${mark}${extension}`;
}

function missingPackages(project: Project, { packages, isTypeScript }: TestSetup): string[] {
  const needed = ['handfast', ...packages, ...(isTypeScript ? ['@types/node'] : [])];
  const missing = needed.filter((name) => project.installedMajor(name) === undefined);
  return (project.installedMajor('zod') ?? 0) >= 4 ? missing : [...missing, 'zod@4'];
}

function writeNew(project: Project, file: string, text: string): void {
  if (project.has(file)) throw new HandfastError('file-exists', `${file} exists already, so nothing was written.`);
  const path = join(project.folder, file);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    throw new HandfastError('unwritable-file', `Cannot write ${file}: ${messageOf(error)}`);
  }
}
