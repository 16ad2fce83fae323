import type { Command } from 'commander';
import { addPublishCommand } from './publish';

export function addPactCommands(program: Command): void {
  addPublishCommand(program);
}
