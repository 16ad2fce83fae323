import type { Command } from 'commander';
import { joinPacts } from '../../../broker/join-pacts';
import { CONTENT_STATUSES, type PublishedPact } from '../../../broker/parts/pacts';
import { HandfastError } from '../../../errors';
import { readPactFiles, type PactText } from '../../../files/pact-files';
import { autoDetectOption } from '../../detect-version';
import { example, singleOption, tagsOption } from '../../options';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { addBrokerOptions, withBroker, type BrokerOptions } from '../location';
import { detailsOf, type VersionOptions } from './version-details';

interface PublishOptions extends BrokerOptions, OutputOptions, VersionOptions {
  consumerAppVersion?: string;
  merge?: boolean;
  validate?: boolean;
  strict?: boolean;
}

export function addPublishCommand(program: Command): void {
  const command = program
    .command('publish')
    .description("Publish pacts under a consumer version: all of a consumer's, or none.")
    .argument('<pacts...>', 'pact files, folders of them, or patterns such as "**/pacts/*.json"')
    .addOption(singleOption('-a, --consumer-app-version <version>', 'the version that produced the pacts'))
    .addOption(singleOption('--branch <branch>', "the version's branch"))
    .addOption(tagsOption())
    .addOption(singleOption('--build-url <url>', 'the build that produced the pacts'))
    .addOption(autoDetectOption())
    .option('--tag-with-git-branch', 'add the name of the current branch as a tag')
    .option('--merge', "add to the version's pacts, on a Pact Broker that lets pacts change")
    .option('--validate', 'refuse a pact that "handfast verify" could not read')
    .option('--strict', 'as --validate, and refuse a pact without interactions too')
    .addOption(outputOption())
    .addHelpText('after', example('publish pacts --consumer-app-version 4f2a9c1 --branch main'));
  addBrokerOptions(command).action(publish);
}

async function publish(paths: string[], options: PublishOptions): Promise<void> {
  const details = detailsOf(options, '--consumer-app-version', options.consumerAppVersion);
  const swallowed = options.tag?.slice(1).find(holdsPacts);
  if (swallowed !== undefined) {
    throw new HandfastError(
      'ambiguous-flags',
      `${swallowed} holds pacts, but was read as a tag. Put paths before --tag.`,
    );
  }
  const files = readPactFiles(paths);
  if (options.validate || options.strict) await validate(files, options);
  const pacts = joinPacts(files);
  const published = await withBroker(options, { create: true }, (broker) =>
    broker.publish({ ...details, pacts, merge: options.merge }),
  );
  const lines = published.map((pact) => describe(pact, details.version));
  printAnswer(options, { ...details, pacts: published }, lines);
}

async function validate(files: PactText[], { strict }: PublishOptions): Promise<void> {
  const { readPact } = await import('../../../pact/read');
  for (const { source, text } of files) {
    const { interactions } = readPact(text, source);
    if (strict && interactions.length === 0) throw new HandfastError('no-interactions', `${source} has no interactions.`);
  }
}

function describe({ consumer, provider, status }: PublishedPact, version: string): string {
  const outcome = status === undefined ? '' : `: ${CONTENT_STATUSES[status]}`;
  return `Published the pact of ${consumer} ${version} with ${provider}${outcome}.`;
}

/** `--tag` takes every word after it, and a pact that is silently left out would never hold a release back. */
function holdsPacts(word: string): boolean {
  try {
    return joinPacts(readPactFiles([word])).length > 0;
  } catch {
    return false;
  }
}
