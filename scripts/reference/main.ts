/** Renews docs/reference/commands.md and docs/reference/errors.md. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandReference } from './commands';
import { errorReference } from './errors';

writeFileSync(join(__dirname, '../../docs/reference/commands.md'), commandReference());
writeFileSync(join(__dirname, '../../docs/reference/errors.md'), errorReference());
