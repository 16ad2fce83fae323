import { Option, type Command } from 'commander';
import type { LoadOptions } from '../../analysis/openapi/load';
import { codedError, invalidOption } from '../../support/errors';
import type { LoadedPact } from '../../verify/load-pacts';
import type { BrokerOptions } from '../broker/access';
import { outputOption, printAnswer } from '../broker/answer';
import { addBrokerOptions, refuseTwoBrokers, sayWhichDatabase } from '../broker/location';
import { documentOptions } from '../flags/document-options';
import { example, repeatableOption, singleOption } from '../flags/options';
import { pactsArgument, selectorOptions, type SelectorOptions } from '../flags/selector-options';
import { EXIT, notify } from '../output';

interface CheckFlags extends BrokerOptions, SelectorOptions, LoadOptions {
  output: 'text' | 'json';
  provider?: string;
  environment?: string[];
  failOnUndecided?: boolean;
}

const EXIT_CODES = { passed: EXIT.yes, failed: EXIT.no, 'could-not-judge': EXIT.couldNotJudge };

export function addCheckCommand(program: Command): void {
  const options = [
    singleOption('--provider <name>', "only this provider's pacts"),
    repeatableOption(
      '--environment <name>',
      "the broker's pacts of all that is deployed or released there; repeatable",
    ),
    ...selectorOptions(),
    ...documentOptions(),
    new Option('--fail-on-undecided', 'exit 1 for what the document does not settle'),
    outputOption(['text', 'json']),
  ];
  const command = program
    .command('check')
    .description('Compare pacts with an OpenAPI document, with no running provider')
    .argument('<openapi>', 'an OpenAPI 3.0 or 3.1 file, in JSON or YAML')
    .addArgument(pactsArgument())
    .addHelpText('after', example('check openapi.yaml --provider shop --environment production'))
    .action(check);
  for (const option of options) command.addOption(option);
  addBrokerOptions(command);
}

async function check(file: string, named: string[], flags: CheckFlags): Promise<void> {
  const document = await (await import('../../analysis/openapi/load')).loadOpenApi(file, flags);
  const pacts = await choosePacts(named, flags);
  const report = await (await import('../../analysis/openapi/check-pacts')).checkPacts(document, pacts, flags);
  printAnswer(flags, report, (await import('../../analysis/openapi/report')).checkLines(report));
  process.exitCode = EXIT_CODES[report.outcome];
}

async function choosePacts(named: string[], flags: CheckFlags): Promise<LoadedPact[]> {
  const { provider, environment: environments = [] } = flags;
  const { loadPacts } = await import('../../verify/load-pacts');
  const { accessOf } = await import('../broker/access');
  const consumerVersionSelectors = [
    ...(await import('../flags/to-selectors')).selectorsOf(flags),
    ...environments.map((environment) => ({ environment })),
  ];
  if (named.length === 0 && provider === undefined) {
    throw invalidOption('Name the pacts to check, or give --provider to take them from the broker.');
  }
  if (named.length > 0 && consumerVersionSelectors.length > 0) {
    throw invalidOption(
      '--environment and selectors choose among the pacts of a broker, so name no pacts beside them.',
    );
  }
  refuseTwoBrokers(flags);
  const loaded = await loadPacts({
    provider,
    pacts: named.length === 0 ? undefined : named,
    broker: { ...accessOf(flags), consumerVersionSelectors },
    allowNoPacts: true,
  });
  await loaded.close();
  if (named.length === 0) sayWhichDatabase(flags);
  if (loaded.pacts.length === 0) {
    const whose = provider === undefined ? '' : ` for "${provider}"`;
    throw codedError('no-pacts', `There is no pact to check${whose}. Check the names and the selectors.`);
  }
  notify(loaded.notices);
  return loaded.pacts;
}
