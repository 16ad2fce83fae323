import type { Command } from 'commander';
import { addEnvironmentCommands } from './environments';
import { addGateCommands } from './gate';
import { addPlacementCommands } from './placements';
import { addPublishCommand } from './publish';
import { addVersionCommand } from './versions';

export function addBrokerCommands(program: Command): void {
  addPublishCommand(program);
  addGateCommands(program);
  addPlacementCommands(program);
  addEnvironmentCommands(program);
  addVersionCommand(program);
}
