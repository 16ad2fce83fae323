#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { HandfastError, messageOf } from '../errors';
import { VERSION } from '../version';
import { addBrokerCommands } from './broker/commands';
import { addDatabaseCommands } from './database';
import { EXIT, notify } from './output';
import { addRecordCommands } from './record';
import { addVerifyCommand } from './verify/command';

async function main(): Promise<void> {
  const program = new Command('handfast')
    .description('Consumer-driven contract testing: record pacts, verify them, and gate the release.')
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride();
  addRecordCommands(program);
  addVerifyCommand(program);
  addBrokerCommands(program);
  addDatabaseCommands(program.commandsGroup('Running a broker:'));
  await program.parseAsync();
}

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.yes : EXIT.couldNotJudge;
    return;
  }
  const code = error instanceof HandfastError ? error.code : 'unexpected';
  notify(...`handfast: ${messageOf(error)} [${code}]`.split('\n'));
  process.exitCode = EXIT.couldNotJudge;
});
