import type { Command } from 'commander';
import { addApplicationCommands } from './applications';
import { addDeletionCommands } from './deletions';
import { addDescribeVersionCommand } from './describe-version';
import { addEnvironmentCommands } from './environments';
import { addPlacementCommands } from './placements';
import { addVersionCommands } from './versions';

export function addRegistryCommands(program: Command): void {
  addPlacementCommands(program);
  addEnvironmentCommands(program);
  addApplicationCommands(program);
  addVersionCommands(program);
  addDescribeVersionCommand(program);
  addDeletionCommands(program);
}
