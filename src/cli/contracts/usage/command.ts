import type { Command } from 'commander';
import { outputOption, printAnswer } from '../../broker/answer';
import { addBrokerOptions } from '../../broker/location';
import { documentOptions } from '../../flags/document-options';
import { example, singleOption } from '../../flags/options';
import { pactsArgument, selectorOptions } from '../../flags/selector-options';
import { EXIT } from '../../output';
import type { UsageFlags } from './sources';

const EXIT_CODES = { free: EXIT.yes, used: EXIT.no, undecided: EXIT.couldNotJudge };

export function addUsageCommand(program: Command): void {
  const options = [
    singleOption('--provider <name>', 'whose operations; may be left out if the pacts name only one'),
    singleOption('--openapi <file>', "the provider's OpenAPI document, to list what no contract uses"),
    ...documentOptions(),
    singleOption('--operation <name>', 'only this one, such as "GET /products/{id}" or the description of a message'),
    singleOption('--field <path>', 'ask about one field: exit 0 if it is free to go, 1 if used, 2 if unknown'),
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
  const { field, operation, openapi } = flags;
  const document =
    openapi === undefined
      ? undefined
      : await (await import('../../../analysis/openapi/load')).loadOpenApi(openapi, flags);
  const { provider, pacts, notes } = await (await import('./sources')).gatherPacts(named, flags);
  const { coverageNote, fieldAnswerLines, usageLines } = await import('../../../analysis/usage/report-text');
  const consumers = [...new Set(pacts.map(({ pact }) => pact.consumer))].sort();

  if (field === undefined) {
    const usage = (await import('../../../analysis/usage/usage')).usageOf(pacts, document, operation);
    usage.notes.push(...notes, ...(document === undefined ? [] : [coverageNote(consumers)]));
    printAnswer(flags, { provider, consumers, ...usage }, usageLines(provider, usage));
    return;
  }
  const answer = (await import('../../../analysis/usage/ask-field')).askField(pacts, { field, operation, document });
  answer.notes.push(...notes, ...(answer.verdict === 'free' ? [coverageNote(consumers)] : []));
  printAnswer(flags, { provider, consumers, ...answer }, fieldAnswerLines(answer));
  process.exitCode = EXIT_CODES[answer.verdict];
}
