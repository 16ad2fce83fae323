import { Option, type Command } from 'commander';
import { DEFAULTS } from '../../../verify/options';
import { outputOption } from '../../answer';
import { addBrokerOptions } from '../../broker/which-broker';
import { example, repeatableOption, secretListOption, singleOption, wholeNumberOption } from '../../flags/options';
import { pactsArgument, selectorOptions } from '../../flags/selector-options';
import { autoDetectOption } from '../../flags/shared-options';
import type { VerifyFlags } from './to-options';

function limit(name: keyof typeof DEFAULTS, flags: string, description: string): Option {
  return wholeNumberOption(flags, `${description} (default: ${DEFAULTS[name]})`, [1, 999_999_999]);
}

const OPTIONS: Record<string, () => Option[]> = {
  'Provider:': () => [
    singleOption('--provider <name>', 'its name; may be left out when all pacts name one provider'),
    repeatableOption(
      '--provider-base-url <url>',
      'where it runs; repeat it, with a states URL each, to verify in parallel',
    ),
    repeatableOption('--message-producer-url <url>', 'where to POST { description, providerStates } for a message'),
    secretListOption('--header <name=value>', 'set a header on every request; repeatable'),
    singleOption('--ready-path <path>', 'wait until this path answers 2xx, and not only for an open port'),
    singleOption('--ca-cert <file>', 'trust this private CA too'),
    singleOption('--client-cert <file>', 'a client certificate'),
    singleOption('--client-key <file>', 'its key'),
    new Option('--disable-ssl-verification', 'accept any certificate'),
  ],
  'States:': () => [
    singleOption(
      '--states <file>',
      'a JavaScript or TypeScript module that exports the handlers as default, and any producers as messages',
    ),
    repeatableOption('--provider-states-setup-url <url>', 'where to POST { state, params, action }'),
    new Option('--ignore-states', 'replay without setting up any state'),
  ],
  'Pacts from the broker:': () => [
    ...selectorOptions(),
    new Option('--enable-pending', 'pacts that have never passed do not fail the build'),
    singleOption('--include-wip-pacts-since <date>', 'also take work-in-progress pacts, as pending'),
    new Option('--ignore-no-pacts-error', 'pass when there is no pact, for a provider with no consumers yet'),
  ],
  'Results:': () => [
    new Option('--publish-verification-results', 'send each result to the broker'),
    singleOption('--provider-app-version <version>', 'the version that the results are for'),
    singleOption('--provider-version-branch <branch>', 'its branch'),
    repeatableOption('--provider-version-tag <tag>', 'a tag for it; repeatable'),
    singleOption('--build-url <url>', 'a link to this build'),
    autoDetectOption(),
    repeatableOption('--report <format=file>', 'write json=FILE, junit=FILE or html=FILE; repeatable'),
    outputOption(['text', 'json']),
  ],
  'Filters (a filtered run never publishes a success):': () => [
    repeatableOption('--filter-consumer <name>', 'only this consumer; repeatable'),
    singleOption('--filter-description <pattern>', 'only descriptions that match (env: PACT_DESCRIPTION)'),
    singleOption('--filter-state <name>', 'only interactions with this state (env: PACT_PROVIDER_STATE)'),
    new Option('--filter-no-state', 'only interactions without a state').conflicts('filterState'),
  ],
  'Limits:': () => [
    limit('readyTimeout', '--ready-timeout <ms>', 'for the provider to become ready'),
    limit('requestTimeout', '--request-timeout <ms>', 'for one request or producer'),
    limit('stateTimeout', '--state-timeout <ms>', 'for one set-up, teardown or hook'),
    wholeNumberOption('--engine-timeout <ms>', 'accepted, and has no effect', [1, 999_999_999]),
    wholeNumberOption('--engine-memory <mb>', 'accepted, and has no effect', [1, 999_999_999]),
  ],
};

export function addVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description('Replay pacts against a running provider')
    .addArgument(pactsArgument())
    .addHelpText('after', example('verify pacts --provider-base-url http://127.0.0.1:3000 --states states/index.ts'))
    .action(async (pacts: string[], flags: VerifyFlags) => (await import('./run')).runVerifyCommand(pacts, flags));
  for (const [heading, options] of Object.entries(OPTIONS)) {
    for (const option of options()) command.addOption(option.helpGroup(heading));
  }
  addBrokerOptions(command);
}
