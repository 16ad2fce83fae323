import type { Command } from 'commander';
import { addGateCommands } from './gate';
import { addPactCommands } from './pacts';
import { addRegistryCommands } from './registry';
import { addWebhookCommands } from './webhooks';

export function addBrokerCommands(program: Command): void {
  addPactCommands(program.commandsGroup('Pacts:'));
  addGateCommands(program.commandsGroup('The gate:'));
  addRegistryCommands(program.commandsGroup('Deployments, environments and versions:'));
  addWebhookCommands(program.commandsGroup('Webhooks:'));
}
