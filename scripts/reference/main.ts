/** Renews docs/commands.md and docs/errors.md. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandReference } from './commands';
import { errorReference } from './errors';

writeFileSync(join(__dirname, '../../docs/commands.md'), commandReference());
writeFileSync(join(__dirname, '../../docs/errors.md'), errorReference());
