import type { Command } from 'commander';
import type { PublishedPact } from '../../../broker/parts/pacts';
import { joinPacts } from '../../../broker/join-pacts';
import { HandfastError } from '../../../errors';
import { readPactFiles } from '../../../files/pact-files';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { addBrokerOptions, withBroker, type BrokerOptions } from '../location';
import { example, requiredOption, singleOption, tagsOption } from '../../options';

interface PublishOptions extends BrokerOptions, OutputOptions {
  consumerAppVersion: string;
  branch?: string;
  tag?: string[];
  buildUrl?: string;
}

const STATUSES: Record<PublishedPact['status'], string> = {
  'new-content': 'new content, to be verified',
  'known-content': 'known content, so earlier results apply',
  repeated: 'it was there already',
};

export function addPublishCommand(program: Command): void {
  const command = program
    .command('publish')
    .description('Publish pacts under a consumer version: all of them, or none.')
    .argument('<pacts...>', 'pact files, or folders of them')
    .addOption(requiredOption('-a, --consumer-app-version <version>', 'the version that produced the pacts'))
    .addOption(singleOption('--branch <branch>', "the version's branch"))
    .addOption(tagsOption())
    .addOption(singleOption('--build-url <url>', 'the build that produced the pacts'))
    .addOption(outputOption())
    .addHelpText('after', example('publish pacts --consumer-app-version 4f2a9c1 --branch main'));
  addBrokerOptions(command).action(publish);
}

async function publish(paths: string[], options: PublishOptions): Promise<void> {
  const { consumerAppVersion: version, branch, tag: tags, buildUrl } = options;
  const swallowed = tags?.slice(1).find(holdsPacts);
  if (swallowed !== undefined) {
    throw new HandfastError(
      'ambiguous-flags',
      `${swallowed} holds pacts, but was read as a tag. Put paths before --tag.`,
    );
  }
  const pacts = joinPacts(readPactFiles(paths));
  const published = await withBroker(options, { create: true }, (broker) =>
    broker.publish({ version, branch, tags, buildUrl, pacts }),
  );
  printAnswer(
    options,
    { version, branch, tags, pacts: published },
    published.map(
      (pact) => `Published the pact of ${pact.consumer} ${version} with ${pact.provider}: ${STATUSES[pact.status]}.`,
    ),
  );
}

/** `--tag` takes every word after it, and a pact that is silently left out would never hold a release back. */
function holdsPacts(word: string): boolean {
  try {
    return joinPacts(readPactFiles([word])).length > 0;
  } catch {
    return false;
  }
}
