import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_PACT_DIR, parseShard, type OutputOptions, type Shard } from '../../record/output/options';
import { describeRecording, type RecordingOutcome } from '../../record/output/outcome';
import { example, singleOption } from '../flags/options';
import { specOption } from '../flags/shared-options';
import { EXIT, notify } from '../output';

const EXIT_CODES: Record<RecordingOutcome['result'], number> = {
  written: EXIT.yes,
  shard: EXIT.yes,
  'up-to-date': EXIT.yes,
  'out-of-date': EXIT.no,
  failed: EXIT.no,
  'variants-missing': EXIT.no,
  partial: EXIT.couldNotJudge,
  empty: EXIT.couldNotJudge,
};

export function addRecordCommands(program: Command): void {
  withOutputOptions(program.command('record'))
    .description('Run a test command, then write the pact files that its contract tests make')
    .argument('<command...>', 'the test command, after --')
    .option('--whole', 'the tests that the command selects are all the contract tests there are')
    .option('--shard <index/count>', 'this run is one shard, for a runner whose command does not show it', toShard)
    .passThroughOptions()
    .addHelpText('after', example('record --pact-dir pacts -- npx jest'))
    .action(async (command: string[], { shard, ...options }: OutputOptions & { shard?: Shard }) => {
      const { recordCommand } = await import('../../record/output/run-command');
      conclude(await recordCommand({ command, shard, options }));
    });

  withOutputOptions(program.command('merge'))
    .description('Join the shards of one test run into pact files')
    .argument('[folders...]', 'where the shard files are (default: the pact folder)')
    .addHelpText('after', example('merge downloaded-shards --pact-dir pacts'))
    .action(async (folders: string[], options: OutputOptions) => {
      const { mergeShards } = await import('../../record/output/finish');
      conclude(await mergeShards(folders.length > 0 ? folders : [options.pactDir ?? DEFAULT_PACT_DIR], options));
    });
}

function withOutputOptions(command: Command): Command {
  return command
    .addOption(singleOption('--pact-dir <dir>', `where the pact files go (default: ${DEFAULT_PACT_DIR})`))
    .addOption(specOption())
    .option('--require-variants', 'fail while a schema allows a variant that no interaction shows')
    .option('--check', 'write nothing, and fail if the pact files are out of date');
}

function toShard(text: string): Shard {
  const shard = parseShard(text);
  if (shard === undefined) throw new InvalidArgumentError('Use INDEX/COUNT, such as 1/3.');
  return shard;
}

function conclude(outcome: RecordingOutcome): void {
  notify(describeRecording(outcome));
  process.exitCode = EXIT_CODES[outcome.result];
}
