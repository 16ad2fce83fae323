import type { Command } from 'commander';
import { join } from 'node:path';
import { MAX_LISTED_PACTS, type FoundPact, type PactSearch } from '../../../broker/pacts/interface';
import { codedError } from '../../../support/errors';
import { groupBy } from '../../../support/lists';
import { tableLines } from '../../../support/table';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption, singleOption } from '../../flags/options';
import { notify } from '../../output';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';

interface GetPactsOptions extends PactSearch, BrokerOptions, OutputOptions {
  download?: boolean;
  downloadDir?: string;
}

export function addGetPactsCommand(program: Command): void {
  const command = program
    .command('get-pacts')
    .description("List or download a provider's pacts.")
    .addOption(requiredOption('--provider <name>', 'the provider'))
    .addOption(singleOption('--consumer <name>', 'only this consumer'))
    .addOption(singleOption('--branch <branch>', "the consumers' branch (default: each one's main branch)"))
    .option('--latest', 'only the head of the branch')
    .option('--download', 'write each to CONSUMER-PROVIDER-VERSION.json')
    .addOption(singleOption('--download-dir <dir>', 'where to write them (default: pacts)'))
    .addOption(outputOption(['table', 'json']))
    .addHelpText('after', example('get-pacts --provider shop --latest --download --download-dir fetched'));
  addBrokerOptions(command).action(getPacts);
}

async function getPacts(options: GetPactsOptions): Promise<void> {
  const { provider, consumer, branch, latest, downloadDir = 'pacts' } = options;
  const pacts = await withBroker(options, { create: false }, async (broker) => {
    const found = await broker.searchPacts({ provider, consumer, branch, latest });
    const files = options.download ? await download(found, downloadDir) : [];
    return found.map(({ read, ...pact }, index) => ({ ...pact, file: files[index] }));
  });
  const header = ['CONSUMER', 'VERSION', 'PROVIDER', options.download ? 'FILE' : ''];
  const rows = pacts.map((pact) => [pact.consumer, pact.consumerVersion, pact.provider, pact.file ?? '']);
  printAnswer(options, { pacts }, pacts.length === 0 ? ['No pact matches.'] : tableLines([header, ...rows]));
  for (const [name, { length }] of groupBy(pacts, (pact) => pact.consumer)) {
    if (length === MAX_LISTED_PACTS)
      notify(`These are the newest ${length} pacts of ${name}. There may be older ones.`);
  }
}

async function download(pacts: FoundPact[], folder: string): Promise<string[]> {
  const { fileNameOf } = await import('../../../record/output/options');
  const { writeAtomically } = await import('../../../support/files/write-atomically');
  const files = new Map<string, { path: string; text: string }>();
  for (const { consumer, provider, consumerVersion, read } of pacts) {
    const path = join(folder, fileNameOf({ consumer, provider: `${provider}-${consumerVersion}` }));
    // Some file systems ignore case.
    if (files.has(path.toLowerCase())) {
      throw codedError('conflicting-pacts', `Two pacts would be written to ${path}. Narrow the search.`);
    }
    files.set(path.toLowerCase(), { path, text: await read() });
  }
  writeAtomically([...files.values()]);
  return [...files.values()].map(({ path }) => path);
}
