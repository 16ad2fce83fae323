import type { Command } from 'commander';
import { addCanICommands } from './can-i-deploy';
import { addDropProviderCommand } from './drop-provider';
import { addOwedCommand } from './owed';

export function addGateCommands(program: Command): void {
  addCanICommands(program);
  addOwedCommand(program);
  addDropProviderCommand(program);
}
