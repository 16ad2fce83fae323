import { Option, type Command } from 'commander';
import type { PactToCheck } from '../../analysis/openapi/check-pacts';
import type { LoadOptions } from '../../analysis/openapi/load';
import type { CheckReport } from '../../analysis/openapi/report';
import { codedError, invalidOption } from '../../support/errors';
import type { LoadedPact } from '../../verify/load-pacts';
import { outputOption, printAnswer } from '../answer';
import type { BrokerOptions } from '../broker/access';
import { addBrokerOptions, refuseTwoBrokers, sayWhichDatabase } from '../broker/which-broker';
import { example, repeatableOption, singleOption } from '../flags/options';
import { pactsArgument, selectorOptions, selectorsOf, type SelectorOptions } from '../flags/selector-options';
import { documentOptions, readReportFiles, strictOption } from '../flags/shared-options';
import { EXIT, notify } from '../output';

interface CheckFlags extends BrokerOptions, SelectorOptions, LoadOptions {
  output: 'text' | 'json';
  provider?: string;
  environment?: string[];
  failOnUndecided?: boolean;
  strict?: boolean;
  against?: string;
  report?: string[];
}

const EXIT_CODES = { passed: EXIT.yes, failed: EXIT.no, unknown: EXIT.no, 'could-not-judge': EXIT.couldNotJudge };

export function addCheckCommand(program: Command): void {
  const options = [
    singleOption('--provider <name>', "only this provider's pacts"),
    repeatableOption(
      '--environment <name>',
      "the broker's pacts of all that is deployed or released there; repeatable",
    ),
    ...selectorOptions(),
    singleOption('--against <file|url>', "the earlier document (default with a broker: the live version's)"),
    ...documentOptions(),
    new Option('--fail-on-undecided', 'exit 1 for what the document does not settle'),
    strictOption(),
    repeatableOption(
      '--report <format=file>',
      "write markdown=FILE, for a pull request's comment, or json=FILE; repeatable",
    ),
    outputOption(['text', 'json']),
  ];
  const command = program
    .command('check')
    .description('Compare pacts with an OpenAPI document, with no running provider')
    .argument('<openapi>', 'a file or URL: OpenAPI 3.0 to 3.2 or Swagger 2, in JSON or YAML')
    .addArgument(pactsArgument())
    .addHelpText('after', example('check openapi.yaml --provider shop --environment production'))
    .action(check);
  for (const option of options) command.addOption(option);
  addBrokerOptions(command);
}

async function check(location: string, named: string[], flags: CheckFlags): Promise<void> {
  const files = readReportFiles(flags.report ?? [], ['markdown', 'json']);
  const { loadOpenApi } = await import('../../analysis/openapi/load');
  const document = await loadOpenApi(location, flags);
  const earlier = flags.against === undefined ? undefined : [await loadOpenApi(flags.against, flags)];
  const chosen = await choosePacts(named, flags);
  const pacts =
    earlier === undefined && named.length === 0
      ? await withLiveDocuments(chosen, flags)
      : chosen.map((pact) => ({ ...pact, earlier }));
  const report = await (await import('../../analysis/openapi/check-pacts')).checkPacts(document, pacts, flags);
  printAnswer(flags, report, (await import('../../analysis/openapi/report')).checkLines(report));
  await writeReports(report, files);
  process.exitCode = EXIT_CODES[report.outcome];
}

async function withLiveDocuments(pacts: LoadedPact[], flags: CheckFlags): Promise<PactToCheck[]> {
  const { accessOf } = await import('../broker/access');
  const { withEarlierDocuments } = await import('../../broker/documents/earlier-documents');
  const broker = await (await import('../../broker/open-broker')).openBroker(accessOf(flags), { create: false });
  const found = await withEarlierDocuments(broker, pacts, flags).finally(() => broker.close());
  if (found.every(({ earlier }) => earlier?.length === 0)) {
    notify('The broker has no earlier document, so no finding is known to be new. Name one with --against.');
  }
  return found;
}

async function writeReports(
  report: CheckReport,
  { markdown, json }: { markdown?: string; json?: string },
): Promise<void> {
  if (markdown === undefined && json === undefined) return;
  const { checkMarkdown } = await import('../../analysis/openapi/markdown');
  const { writeAtomically } = await import('../../support/files/write-atomically');
  writeAtomically([
    ...(markdown === undefined ? [] : [{ path: markdown, text: checkMarkdown(report) }]),
    ...(json === undefined ? [] : [{ path: json, text: `${JSON.stringify(report, null, 2)}\n` }]),
  ]);
}

async function choosePacts(named: string[], flags: CheckFlags): Promise<LoadedPact[]> {
  const { provider, environment: environments = [] } = flags;
  const { loadPacts } = await import('../../verify/load-pacts');
  const { accessOf } = await import('../broker/access');
  const consumerVersionSelectors = [...selectorsOf(flags), ...environments.map((environment) => ({ environment }))];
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
