// `npm run api-report [-- --renew]`: compares the API with api-report.txt, or writes that file.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../../src/support/errors';
import { compareReports } from './compare';
import { apiReport, REPORT_FILE } from './report';

try {
  const { renew } = parseArgs({ options: { renew: { type: 'boolean' } } }).values;
  if (renew) writeFileSync(REPORT_FILE, apiReport());
  else compareReports(readFileSync(REPORT_FILE, 'utf8'), apiReport());
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
