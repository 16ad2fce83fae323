import { InvalidArgumentError, Option, type Command } from 'commander';
import { jsonLog, LEVELS, type Level } from '../../broker/server/log';
import { DEFAULT_SETTINGS } from '../../broker/server/settings';
import { example, repeatableOption, singleOption, wholeNumberOption } from '../flags/options';
import { missingPactsOption, strictOption } from '../flags/shared-options';
import { stopOnSignal } from '../stop-on-signal';
import { serverDatabaseOption } from './database-option';
import type { ServeFlags } from './serve-settings';
import { unusedVariables } from './variables';

const USERS = `
Users for basic authentication come from PACT_BROKER_BASIC_AUTH_USERNAME and _PASSWORD, and for reading only from
PACT_BROKER_BASIC_AUTH_READ_ONLY_USERNAME and _PASSWORD.`;

export function addServeCommand(program: Command): void {
  const { host, port, maxBodyBytes, webhookRetrySeconds } = DEFAULT_SETTINGS;
  const megabytes = maxBodyBytes / 2 ** 20;
  program
    .command('serve')
    .description('Run the broker as a server, for Handfast and the official Pact clients.')
    .addOption(serverDatabaseOption())
    .addOption(
      wholeNumberOption('--port <port>', `0 picks a free one (default: ${port}, env: PACT_BROKER_PORT)`, [0, 65535]),
    )
    .addOption(singleOption('--host <address>', `any but loopback needs authentication (default: ${host})`))
    .addOption(
      singleOption('--base-url <url>', 'its address behind a reverse proxy, for links').env('HANDFAST_BASE_URL'),
    )
    .addOption(strictOption())
    .addOption(missingPactsOption())
    .option('--public-read', 'let anyone read (env: PACT_BROKER_ALLOW_PUBLIC_READ=true)')
    .option('--public-badges', 'let anyone load status badges, from any site')
    .addOption(wholeNumberOption('--max-body-size <mb>', `for pacts and results (default: ${megabytes})`, [1, 96]))
    .addOption(
      repeatableOption('--webhook-allow-host <host>', 'where webhooks may go; repeatable (default: nowhere)').env(
        'PACT_BROKER_WEBHOOK_HOST_WHITELIST',
      ),
    )
    .addOption(
      new Option(
        '--webhook-retry-schedule <seconds>',
        `pauses between attempts (default: ${webhookRetrySeconds.join()})`,
      )
        .argParser(toPauses)
        .env('PACT_BROKER_WEBHOOK_RETRY_SCHEDULE'),
    )
    .addOption(
      new Option('--log-level <level>', 'info, warn or error')
        .argParser(toLevel)
        .default('info')
        .env('PACT_BROKER_LOG_LEVEL'),
    )
    .addHelpText('after', USERS)
    .addHelpText('after', example('serve --port 9292 --database postgres://handfast@db.internal/handfast'))
    .action(serve);
}

async function serve(flags: ServeFlags): Promise<void> {
  const settings = (await import('./serve-settings')).toSettings(flags, process.env);
  const { startServer } = await import('../../broker/server/start');
  const log = jsonLog(process.stdout, flags.logLevel);
  for (const variable of unusedVariables(process.env)) log('warn', 'variable-has-no-effect', { variable });
  await stopOnSignal(() => startServer(settings, log));
}

/** A Pact Broker also has debug and fatal, which become the nearest of ours. */
function toLevel(text: string): Level {
  const word = text
    .toLowerCase()
    .replace(/^debug$/, 'info')
    .replace(/^fatal$/, 'error');
  const level = LEVELS.find((known) => known === word);
  if (level === undefined) throw new InvalidArgumentError(`Allowed choices are ${LEVELS.join(', ')}.`);
  return level;
}

function toPauses(text: string): number[] {
  const words = text.trim().split(/[\s,]+/);
  if (words.every((word) => /^\d{1,6}(\.\d+)?$/.test(word))) return words.map(Number);
  throw new InvalidArgumentError('It must be a list of seconds, such as 10,60,300.');
}
