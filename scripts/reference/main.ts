/** Renews docs/commands.md. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { commandReference } from './commands';

void format(commandReference(), { parser: 'markdown' }).then((page) =>
  writeFileSync(join(__dirname, '../../docs/commands.md'), page),
);
