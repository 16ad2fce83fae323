import type { Command } from 'commander';
import { outputOption, printAnswer } from '../../answer';
import { addBrokerOptions } from '../../broker/which-broker';
import { example, singleOption } from '../../flags/options';
import { pactsArgument, selectorOptions } from '../../flags/selector-options';
import { documentOptions, strictOption } from '../../flags/shared-options';
import { EXIT } from '../../output';
import type { UsageFlags } from './answer';

const EXIT_CODES = { free: EXIT.yes, used: EXIT.no, undecided: EXIT.couldNotJudge };

export function addUsageCommand(program: Command): void {
  const options = [
    singleOption('--provider <name>', 'whose operations; may be left out if the pacts name only one'),
    singleOption('--openapi <file>', "the provider's OpenAPI document, to list what no contract uses"),
    ...documentOptions(),
    singleOption('--operation <name>', 'only this one, such as "GET /products/{id}" or the description of a message'),
    singleOption('--field <path>', 'ask about one field: exit 0 if it is free to go, 1 if used, 2 if unknown'),
    strictOption(),
    ...selectorOptions(),
    outputOption(['table', 'json']),
  ];
  const command = program
    .command('usage')
    .description('Show which consumer relies on which operation and field')
    .addArgument(pactsArgument())
    .addHelpText('after', example('usage --provider shop pacts --operation "GET /products/{id}" --field price'))
    .action(showUsage);
  for (const option of options) command.addOption(option);
  addBrokerOptions(command);
}

async function showUsage(named: string[], flags: UsageFlags): Promise<void> {
  const report = await (await import('./answer')).answerUsage(named, flags);
  const { reportLines } = await import('../../../analysis/usage/report-text');
  printAnswer(flags, report, reportLines(report));
  if ('verdict' in report) process.exitCode = EXIT_CODES[report.verdict];
}
