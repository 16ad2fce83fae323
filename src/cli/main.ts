#!/usr/bin/env node
import { CommanderError } from 'commander';
import { HandfastError, messageOf } from '../support/errors';
import { EXIT, notify, pointToManual, surviveClosedOutput } from './output';
import { createProgram } from './program';

surviveClosedOutput();
createProgram(process.argv.slice(2))
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.yes : EXIT.couldNotJudge;
      return;
    }
    const code = error instanceof HandfastError ? error.code : 'unexpected';
    notify(`handfast: ${messageOf(error)} [${code}]`.split('\n'));
    pointToManual([code]);
    process.exitCode = EXIT.couldNotJudge;
  });
