import type { Command } from 'commander';
import { addGetPactsCommand } from './get-pacts';
import { addLatestPactsCommand } from './latest-pacts';
import { addProviderStatesCommand } from './provider-states';
import { addPublishCommand } from './publish';
import { addPublishProviderContractCommand } from './publish-provider-contract';

export function addPactCommands(program: Command): void {
  addPublishCommand(program);
  addPublishProviderContractCommand(program);
  addLatestPactsCommand(program);
  addGetPactsCommand(program);
  addProviderStatesCommand(program);
}
