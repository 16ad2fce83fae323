import type { Command } from 'commander';
import { addAskCommands } from './ask';

export function addGateCommands(program: Command): void {
  addAskCommands(program);
}
