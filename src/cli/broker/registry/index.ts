import type { Command } from 'commander';
import { addEnvironmentCommands } from './environments';
import { addPlacementCommands } from './placements';
import { addVersionCommand } from './versions';

export function addRegistryCommands(program: Command): void {
  addPlacementCommands(program);
  addEnvironmentCommands(program);
  addVersionCommand(program);
}
