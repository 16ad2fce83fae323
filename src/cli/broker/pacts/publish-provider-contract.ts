import { Option, type Command } from 'commander';
import { readFileSync } from 'node:fs';
import type { LoadOptions } from '../../../analysis/openapi/load';
import type { OwnTests } from '../../../broker/documents/interface';
import { describePublishedDocument } from '../../../broker/documents/interface';
import { codedError, invalidOption, messageOf } from '../../../support/errors';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption, singleOption, wholeNumberOption } from '../../flags/options';
import { autoDetectOption, documentOptions, tagsOption } from '../../flags/shared-options';
import type { BrokerOptions } from '../access';
import { versionToPublish, type PublishVersionFlags } from '../version-flags';
import { addBrokerOptions, withBroker } from '../which-broker';

interface ContractOptions extends BrokerOptions, OutputOptions, PublishVersionFlags, LoadOptions {
  provider: string;
  providerAppVersion?: string;
  specification?: string;
  verificationExitCode?: number;
  verificationResults?: string;
  verificationResultsContentType?: string;
  verificationResultsFormat?: string;
  verifier?: string;
  verifierVersion?: string;
}

export function addPublishProviderContractCommand(program: Command): void {
  const command = program
    .command('publish-provider-contract')
    .description("Publish a provider version's OpenAPI document, for the gate to compare with its consumers' pacts.")
    .argument('<file>', 'a file or URL: OpenAPI 3.0 to 3.2 or Swagger 2, in JSON or YAML')
    .addOption(requiredOption('--provider <name>', 'the provider'))
    .addOption(singleOption('-a, --provider-app-version <version>', 'the version that the document describes'))
    .addOption(singleOption('--branch <branch>', "the version's branch"))
    .addOption(tagsOption())
    .addOption(singleOption('--build-url <url>', 'the build that produced the document'))
    .addOption(autoDetectOption())
    .option('--tag-with-git-branch', 'add the name of the current branch as a tag')
    .addOption(new Option('--specification <kind>', 'the kind of document').choices(['oas']))
    .addOption(singleOption('--content-type <type>', 'has no effect: the text tells JSON from YAML'))
    .addOption(outputOption());
  for (const option of documentOptions()) command.addOption(option);
  const ownTestOptions = [
    new Option('--verification-success', 'they passed'),
    new Option('--no-verification-success', 'they failed, which blocks this version'),
    wholeNumberOption('--verification-exit-code <code>', 'their exit code: 0 is a pass', [0, 2 ** 32]),
    singleOption('--verification-results <file>', 'their output'),
    singleOption('--verification-results-content-type <type>', 'such as text/plain'),
    singleOption('--verification-results-format <format>', 'such as junit'),
    singleOption('--verifier <name>', 'the tool that ran them'),
    singleOption('--verifier-version <version>', 'its version'),
  ];
  for (const option of ownTestOptions) command.addOption(option.helpGroup("The provider's own tests of the document:"));

  // Commander would let the last of these flags win.
  const claims: boolean[] = [];
  addBrokerOptions(command)
    .on('option:verification-success', () => claims.push(true))
    .on('option:no-verification-success', () => claims.push(false))
    .on('option:verification-exit-code', (code: string) => claims.push(Number(code) === 0))
    .addHelpText('after', example('publish-provider-contract openapi.yaml --provider shop -a 4f2a9c1 --branch main'))
    .action((file: string, options: ContractOptions) => publish(file, options, claims));
}

async function publish(file: string, options: ContractOptions, claims: boolean[]): Promise<void> {
  const { provider } = options;
  const details = await versionToPublish(options, '--provider-app-version', options.providerAppVersion);
  const ownTests = ownTestsOf(options, claims);
  const { readSelfContained } = await import('../../../broker/documents/self-contained');
  const text = await readSelfContained(file, options);
  await withBroker(options, { create: true }, (broker) =>
    broker.publishProviderContract({ ...details, provider, text, ownTests }),
  );
  printAnswer(options, { provider, ...details, ownTestsPassed: ownTests?.success ?? null }, [
    describePublishedDocument(provider, details.version, ownTests?.success),
  ]);
}

function ownTestsOf(options: ContractOptions, claims: boolean[]): OwnTests | undefined {
  const { verificationResults: file, verifier, verifierVersion } = options;
  const { verificationResultsContentType: contentType, verificationResultsFormat: format } = options;
  const [success] = claims;
  if (claims.some((claim) => claim !== success))
    throw codedError('ambiguous-flags', "The flags say that the provider's own tests both passed and failed.");
  if (success !== undefined)
    return { success, content: file && readOutput(file), contentType, format, verifier, verifierVersion };
  if ([file, contentType, format, verifier, verifierVersion].every((value) => value === undefined)) return undefined;
  throw invalidOption(
    "Say how the provider's own tests ended: --verification-exit-code N, or --[no-]verification-success.",
  );
}

function readOutput(file: string): string {
  try {
    return readFileSync(file, 'base64');
  } catch (error) {
    throw codedError('unreadable-file', `Cannot read --verification-results ${file}: ${messageOf(error)}`);
  }
}
