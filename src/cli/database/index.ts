import type { Command } from 'commander';
import { addBackupCommands } from './backup';
import { addCleanCommand } from './clean';

export function addDatabaseCommands(program: Command): void {
  addBackupCommands(program);
  addCleanCommand(program);
}
