import { Option, type Command } from 'commander';
import type { Grant } from '../../broker/access/tokens';
import { tableLines } from '../../support/table';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { example, singleOption } from '../flags/options';
import { notify, print } from '../output';
import { serverDatabaseOption, withStore, type DatabaseFlag } from './database-option';

export function addTokenCommands(program: Command): void {
  const token = program
    .command('token')
    .description("Create, list and revoke a broker server's tokens.")
    .addHelpText('after', example('token create --scope write'));

  token
    .command('create')
    .description('Print a new token. From the first one on, the server asks every caller for credentials.')
    .addOption(new Option('--scope <scope>', 'what it may do').choices(['read', 'write']).makeOptionMandatory())
    .addOption(singleOption('-a, --app <name>', 'limit it to this application'))
    .addOption(singleOption('--description <text>', 'what it is for'))
    .addOption(serverDatabaseOption())
    .addHelpText('after', example('token create --scope write --app storefront --description "storefront CI"'))
    .action(create);

  token
    .command('list')
    .description('List the tokens, without their secrets.')
    .addOption(outputOption(['table', 'json']))
    .addOption(serverDatabaseOption())
    .addHelpText('after', example('token list'))
    .action(list);

  token
    .command('revoke')
    .description('Make a token useless, at once and on every server of the database.')
    .argument('<id>', 'its id in the list, or the token itself')
    .addOption(serverDatabaseOption())
    .addHelpText('after', example('token revoke 3f9a1c07'))
    .action(revoke);
}

async function create(flags: DatabaseFlag & Omit<Grant, 'application'> & { app?: string }): Promise<void> {
  const { scope, description, app: application } = flags;
  const { createToken } = await import('../../broker/access/tokens');
  const { id, secret } = await withStore(flags, { create: true }, (store) =>
    createToken(store, { scope, application, description }),
  );
  notify(
    `Created the ${scope} token ${id}${application === undefined ? '' : ` for ${application}`}. It is shown only once.`,
  );
  print(secret);
}

async function list(flags: DatabaseFlag & OutputOptions): Promise<void> {
  const { listTokens } = await import('../../broker/access/tokens');
  const tokens = await withStore(flags, { create: false }, listTokens);
  const rows = tokens.map(({ id, scope, application, createdAt, revokedAt, description }) => [
    ...[id, scope, application ?? '(any)'],
    ...[createdAt.slice(0, 10), revokedAt?.slice(0, 10) ?? '', description ?? ''],
  ]);
  const table = tableLines([['ID', 'SCOPE', 'APPLICATION', 'CREATED', 'REVOKED', 'DESCRIPTION'], ...rows]);
  printAnswer(flags, { tokens }, rows.length === 0 ? ['There are no tokens.'] : table);
}

async function revoke(idOrSecret: string, flags: DatabaseFlag): Promise<void> {
  const { revokeToken } = await import('../../broker/access/tokens');
  print(`Revoked the token ${await withStore(flags, { create: false }, (store) => revokeToken(store, idOrSecret))}.`);
}
