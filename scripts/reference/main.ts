/** Renews docs/commands.md. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandReference } from './commands';

writeFileSync(join(__dirname, '../../docs/commands.md'), commandReference());
