import { checkOptionalName } from '../core/gate/names';
import { DEFAULT_PACT_DIR } from '../record/output/options';
import { invalidOption } from '../support/errors';
import { shellWord } from '../support/text';
import { consumerSteps, installSteps, providerSteps, stackNotes } from './next-steps';
import { Project } from './project';
import { detectStack } from './stack';
import { consumerTest, providerTest } from './templates';
import { detectTestSetup, type TestSetup } from './test-setup';
import { writeNewFile } from './write-new-file';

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
  checkOptionalName(names.consumer, '--consumer');
  checkOptionalName(names.provider, '--provider');
  const project = new Project(folder);
  const setup = detectTestSetup(project);
  const { file, text, about, nextSteps } = (role === 'consumer' ? forConsumer : forProvider)(project, setup, names);
  const stack = detectStack(project);
  const install = installSteps(project, setup, role === 'consumer' ? [stack.library] : []);
  writeNewFile(folder, file, text);

  const language = setup.isTypeScript ? 'TypeScript' : `JavaScript, ${setup.usesImport ? 'ESM' : 'CommonJS'}`;
  return [
    `Wrote ${file} (${setup.runner}, ${language}).`,
    about,
    '',
    ...install,
    ...nextSteps,
    ...(role === 'consumer' ? stackNotes(stack) : []),
  ];
}

function forConsumer(project: Project, setup: TestSetup, names: Names): Scaffold {
  const { consumer = ownName(project, 'consumer'), provider = EXAMPLE_PROVIDER } = names;
  const file = testFile(setup, provider, 'contract');
  const rename = names.provider === undefined ? ", and the provider's real name" : '';
  return {
    file,
    text: consumerTest(setup, detectStack(project), consumer, provider),
    about: `It is a first contract of ${consumer} with ${provider}. Put in your own client at its TODO${rename}.`,
    nextSteps: consumerSteps(recordedCommand(project, setup, file), consumer, provider),
  };
}

function forProvider(project: Project, setup: TestSetup, names: Names): Scaffold {
  if (names.consumer !== undefined) {
    throw invalidOption('A provider verifies all of its consumers, so leave out --consumer.');
  }
  const hasPactWith = (name: string): boolean =>
    project.filesIn(DEFAULT_PACT_DIR).some((pact) => pact.endsWith(`-${name}.json`));
  const followsExample = hasPactWith(EXAMPLE_PROVIDER) || project.has(testFile(setup, EXAMPLE_PROVIDER, 'contract'));
  const provider = names.provider ?? (followsExample ? EXAMPLE_PROVIDER : ownName(project, 'provider'));
  const file = testFile(setup, provider, 'provider');
  return {
    file,
    text: providerTest(setup, detectStack(project), provider, DEFAULT_PACT_DIR),
    about: `It verifies a PLACEHOLDER for ${provider}, and publishes nothing, until you put in your app at its TODOs.`,
    nextSteps: providerSteps(commandFor(setup, file), provider, hasPactWith(provider)),
  };
}

function ownName({ name }: Project, role: Role): string {
  if (name !== undefined) return name;
  throw invalidOption(`package.json has no name. Name this application with --${role}.`);
}

function testFile({ folder, suffix, extension }: TestSetup, provider: string, kind: string): string {
  const words = provider.toLowerCase().match(/[a-z\d]+/g) ?? ['api'];
  return `${folder}/${words.join('-')}.${kind}${suffix}${extension}`;
}

/** A recording replaces the earlier one, so beside other contracts the new file must not run alone. */
function recordedCommand(project: Project, setup: TestSetup, file: string): string {
  if (project.filesIn(DEFAULT_PACT_DIR).length === 0) return commandFor(setup, file);
  return setup.runner === 'node:test' && project.testScript.includes(' --test') ? 'npm test' : commandFor(setup);
}

function commandFor({ command }: TestSetup, ...files: string[]): string {
  return [...command, ...files].map(shellWord).join(' ');
}
