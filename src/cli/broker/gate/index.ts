import type { Command } from 'commander';
import { addAskCommands } from './ask';
import { addDropProviderCommand } from './drop-provider';
import { addOwedCommand } from './owed';

export function addGateCommands(program: Command): void {
  addAskCommands(program);
  addOwedCommand(program);
  addDropProviderCommand(program);
}
