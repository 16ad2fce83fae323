import { Option, type Command } from 'commander';
import { setTimeout as pause } from 'node:timers/promises';
import type { Gate } from '../../../broker/gate/interface';
import { gateDocument } from '../../../broker/gate/json';
import { gateLines, gateNotices } from '../../../broker/gate/wording/report';
import { isWorthWaitingFor, type GateAnswer } from '../../../core/gate/answer';
import {
  isBare,
  withoutOwnIgnores,
  type GateQuestion,
  type Ignore,
  type Target,
  type VersionSelector,
} from '../../../core/gate/question';
import { codedError } from '../../../support/errors';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, givenValue, singleOption, wholeNumberOption } from '../../flags/options';
import { autoDetectOption, missingPactsOption, strictOption } from '../../flags/shared-options';
import { EXIT, notify } from '../../output';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, brokerFlagsOf, withBroker } from '../which-broker';
import { groupSelectorFlags, type SelectorFlag } from './selector-flags';

interface GateOptions extends BrokerOptions, OutputOptions, Pick<GateQuestion, 'strict' | 'missingPacts'> {
  to?: string;
  toEnvironment?: string;
  dryRun?: boolean;
  retryWhileUnknown?: number;
  retryInterval?: number;
  autoDetectVersionProperties?: boolean;
}

const DEFAULT_INTERVAL_SECONDS = 5;
const DRY_RUN_VARIABLE = 'PACT_BROKER_CAN_I_DEPLOY_DRY_RUN';
const IGNORE_VARIABLE = 'PACT_BROKER_CAN_I_DEPLOY_IGNORE';
const EXIT_CODES = '\nExits with 0 for yes, 1 for no or unknown, and 2 when the question cannot be answered.';

export function addCanICommands(program: Command): void {
  const canIDeploy = program
    .command('can-i-deploy')
    .description('Ask whether versions have passed their pacts with everything in an environment.')
    .addHelpText('after', EXIT_CODES);
  const deployFlags = addSelectorOptions(canIDeploy);
  canIDeploy
    .addOption(singleOption('--to-environment <name>', 'the environment to deploy to'))
    .addOption(singleOption('--to <tag>', 'compare with the versions that have this tag instead'))
    .addHelpText('after', example('can-i-deploy --app storefront --version 4f2a9c1 --to-environment production'));
  addAnswerOptions(canIDeploy).action((options: GateOptions) =>
    ask(deployFlags, { environment: options.toEnvironment, tag: options.to }, options),
  );

  const canIMerge = program
    .command('can-i-merge')
    .description("Ask whether versions have passed their pacts with each counterpart's main branch.")
    .addHelpText('after', EXIT_CODES)
    .addHelpText('after', example('can-i-merge --app storefront --version 4f2a9c1'));
  const mergeFlags = addSelectorOptions(canIMerge);
  addAnswerOptions(canIMerge).action((options: GateOptions) => ask(mergeFlags, { mainBranch: true }, options));
}

/** Commander keeps no order between options, so the returned list is filled as they are parsed. */
function addSelectorOptions(command: Command): SelectorFlag[] {
  const flags: SelectorFlag[] = [];
  const options = [
    new Option('-a, --app <name>', 'an application; repeat it to ask about several').makeOptionMandatory(),
    new Option('-e, --version <version>', 'the version of the --app or --ignore before it'),
    new Option('-l, --latest [tag]', "its latest version, the latest with a tag, or a branch's head"),
    new Option('--tag <tag>', 'all its versions with this tag'),
    new Option('--branch <branch>', 'all its versions on this branch'),
    new Option('--main-branch', 'all its versions on its main branch'),
    // One official CLI takes these two bare, and the other wants a value that it does not use.
    new Option('--no-main-branch [true]', 'do not narrow it to its main branch, which is the default'),
    new Option('--skip-main-branch [true]', 'the same'),
    new Option('--ignore <name>', `an application that may not block; repeatable (env: ${IGNORE_VARIABLE})`),
  ];
  for (const option of options) {
    if (option.required || option.optional) option.argParser(givenValue);
    command.addOption(option).on(`option:${option.name()}`, (value?: string | null) => {
      flags.push({ name: option.name(), value: value ?? undefined } as SelectorFlag);
    });
  }
  return flags;
}

function addAnswerOptions(command: Command): Command {
  command
    .addOption(autoDetectOption())
    .addOption(strictOption())
    .addOption(missingPactsOption())
    .addOption(
      wholeNumberOption(
        '--retry-while-unknown <times>',
        'ask again while a result is missing and none has failed',
        [0, 100_000],
      ),
    )
    .addOption(
      wholeNumberOption(
        '--retry-interval <seconds>',
        `the pause before asking again (default: ${DEFAULT_INTERVAL_SECONDS})`,
        [0, 86_400],
      ),
    )
    .option('--dry-run', `exit with 0 on a no as well (env: ${DRY_RUN_VARIABLE}=true)`)
    .addOption(outputOption(['table', 'json']));
  return addBrokerOptions(command);
}

async function ask(flags: SelectorFlag[], target: Target, options: GateOptions): Promise<void> {
  const { selectors, ignore } = groupSelectorFlags(flags);
  const shared = withoutOwnIgnores({ selectors, ignore: ignoredByVariable(), target });
  notify(shared.skipped);
  const question = {
    selectors: options.autoDetectVersionProperties ? await withDetectedVersion(selectors) : selectors,
    ignore: [...ignore, ...shared.question.ignore],
    target,
    strict: options.strict,
    missingPacts: options.missingPacts,
  };
  const answer = await withBroker(options, { create: false }, (broker) => askUntilKnown(broker, question, options));

  const brokerFlags = brokerFlagsOf(options);
  printAnswer(options, gateDocument(answer, gateNotices(answer, brokerFlags)), gateLines(answer, brokerFlags));
  if (answer.deployable) return;
  // Commander's own `env()` would take any value of the variable, "false" too, as switching the gate off.
  if (options.dryRun || process.env[DRY_RUN_VARIABLE] === 'true') notify('This is a dry run, so the no exits with 0.');
  else process.exitCode = EXIT.no;
}

async function askUntilKnown(gate: Gate, question: GateQuestion, options: GateOptions): Promise<GateAnswer> {
  const { retryWhileUnknown: retries = 0, retryInterval: seconds = DEFAULT_INTERVAL_SECONDS } = options;
  for (let retry = 1; ; retry += 1) {
    const answer = await gate.askGate(question);
    if (retry > retries || !isWorthWaitingFor(answer)) return answer;
    notify(`A result is missing. Asking again in ${seconds} s (${retry} of ${retries}).`);
    await pause(seconds * 1000);
  }
}

/** A checkout has one version, so it goes to the one application that was given no condition. */
async function withDetectedVersion(selectors: VersionSelector[]): Promise<VersionSelector[]> {
  const [bare, another] = selectors.filter(isBare);
  if (bare === undefined) return selectors;
  if (another !== undefined) {
    const cause = `The detected version could be that of ${bare.application} or ${another.application}.`;
    throw codedError('ambiguous-flags', `${cause} Give all but one a --version.`);
  }
  const { detectVersionProperties } = await import('../../flags/detect-version');
  const { version } = detectVersionProperties();
  if (version === undefined) {
    throw codedError(
      'missing-version',
      `No CI variable or git commit tells the version of ${bare.application}. Give --version.`,
    );
  }
  return selectors.map((selector) => (selector === bare ? { ...bare, version } : selector));
}

function ignoredByVariable(): Ignore[] {
  const names = (process.env[IGNORE_VARIABLE] ?? '').split(',').map((name) => name.trim());
  return names.filter((name) => name !== '').map((application) => ({ application }));
}
