import { Command } from 'commander';
import { VERSION } from '../version';
import { addBrokerCommands } from './broker/commands';
import { addCheckCommand } from './check';
import { addDatabaseCommands } from './database';
import { addImportCommand } from './import';
import { addRecordCommands } from './record';
import { addServeCommand } from './server/serve';
import { addTokenCommands } from './server/token';
import { addStubCommand } from './stub/command';
import { addUsageCommand } from './usage';
import { printUsageError } from './usage-error';
import { addVerifyCommand } from './verify/command';

/** It throws where Commander would exit, so that the caller chooses the exit code. */
export function createProgram(): Command {
  const program = new Command('handfast')
    .description('Consumer-driven contract testing: record pacts, verify them, and gate the release.')
    .version(VERSION)
    .enablePositionalOptions()
    .configureOutput({ outputError: printUsageError })
    .exitOverride();
  addRecordCommands(program.commandsGroup('Contracts:'));
  addImportCommand(program);
  addVerifyCommand(program);
  addStubCommand(program);
  addCheckCommand(program);
  addUsageCommand(program);
  addBrokerCommands(program);
  addServeCommand(program.commandsGroup('Running a broker:'));
  addTokenCommands(program);
  addDatabaseCommands(program);
  return program;
}
