import type { Command } from 'commander';
import { DEFAULT_PACT_DIR } from '../../record/output/options';
import { describeRecording } from '../../record/output/outcome';
import type { ImportOptions } from '../../record/plain-contracts/import-contracts';
import { example, requiredOption, singleOption } from '../flags/options';
import { specOption } from '../flags/shared-options';
import { notify } from '../output';

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('Turn plain JSON or YAML contracts into a pact')
    .argument('<files...>', 'files, folders or patterns: all that this consumer has for this provider')
    .addOption(requiredOption('--consumer <name>', 'the application that sends the requests'))
    .addOption(requiredOption('--provider <name>', 'the application that answers them'))
    .addOption(singleOption('--pact-dir <dir>', `where the pact file goes (default: ${DEFAULT_PACT_DIR})`))
    .addOption(specOption())
    .option('--replace', 'write the pact even if it loses interactions, or was not written by an import')
    .addHelpText('after', example('import contracts/users.yaml --consumer mobile --provider shop'))
    .action(async (paths: string[], options: ImportOptions) => {
      const { importContracts } = await import('../../record/plain-contracts/import-contracts');
      notify(describeRecording(importContracts(paths, options)));
    });
}
