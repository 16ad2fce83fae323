import type { Command } from 'commander';
import { addApplicationCommands } from './applications';
import { addDeletionCommands } from './deletions';
import { addDeploymentCommands } from './deployments';
import { addDescribeVersionCommand } from './describe-version';
import { addEnvironmentCommands } from './environments';
import { addVersionCommands } from './versions';

export function addRegistryCommands(program: Command): void {
  addDeploymentCommands(program);
  addEnvironmentCommands(program);
  addApplicationCommands(program);
  addVersionCommands(program);
  addDescribeVersionCommand(program);
  addDeletionCommands(program);
}
