import type { Command } from 'commander';
import { CONTENT_STATUSES, type PublishedPact } from '../../../broker/pacts/interface';
import { HandfastError } from '../../../support/errors';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, singleOption } from '../../flags/options';
import { autoDetectOption, tagsOption } from '../../flags/shared-options';
import type { BrokerOptions } from '../access';
import { versionToPublish, type PublishVersionFlags } from '../version-flags';
import { addBrokerOptions, withBroker } from '../which-broker';

export interface PublishOptions extends BrokerOptions, OutputOptions, PublishVersionFlags {
  consumerAppVersion?: string;
  merge?: boolean;
  validate?: boolean;
  strict?: boolean;
  allowMissingParts?: boolean;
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
    .option('--allow-missing-parts', 'in a monorepo, publish although some packages have given no pacts')
    .addOption(outputOption())
    .addHelpText('after', example('publish pacts --consumer-app-version 4f2a9c1 --branch main'));
  addBrokerOptions(command).action(publish);
}

async function publish(paths: string[], options: PublishOptions): Promise<void> {
  const details = await versionToPublish(options, '--consumer-app-version', options.consumerAppVersion);
  const pacts = await (await import('./read-for-publishing')).readForPublishing(paths, options);
  const { describeLosses, findLosses } = await import('../../../broker/pacts/losses');
  await withBroker(options, { create: true }, async (broker) => {
    const published = await broker.publish({ ...details, pacts, merge: options.merge });
    const lines = published.map((pact) => describe(pact, details.version));
    const losses = await findLosses(broker, pacts, details.version).catch((error: unknown) => {
      if (!(error instanceof HandfastError)) throw error;
      lines.push(`The pacts could not be compared with the previous version's. ${error.message}`);
      return [];
    });
    lines.push(...losses.flatMap((lost) => describeLosses(lost, details.version)));
    printAnswer(options, { ...details, pacts: published, ...(losses.length > 0 && { losses }) }, lines);
  });
}

function describe({ consumer, provider, status }: PublishedPact, version: string): string {
  const outcome = status === undefined ? '' : `: ${CONTENT_STATUSES[status]}`;
  return `Published the pact of ${consumer} ${version} with ${provider}${outcome}.`;
}
