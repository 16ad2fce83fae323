import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { HANDFAST, measure, median, row, times } from '../measure';
import { documentOf, pactOf } from './catalogue';

const COMPARATOR = join(__dirname, '../../../node_modules/@pactflow/openapi-pact-comparator/dist/cli.cjs');
const SIZE = 2 * 2 ** 20;
const INTERACTIONS = 500;
const LIMIT_SECONDS = 5;

const FORMATS: Record<string, (document: object) => string> = {
  json: (document) => JSON.stringify(document, null, 2),
  yaml: (document) => stringify(document, { aliasDuplicateObjects: false }),
};

export async function benchOpenApi(scratch: string): Promise<void> {
  console.log(`Checking ${INTERACTIONS} interactions against an OpenAPI document`);
  const pact = join(scratch, 'catalogue-pact.json');
  writeFileSync(pact, JSON.stringify(pactOf(INTERACTIONS)));
  for (const [format, write] of Object.entries(FORMATS)) {
    const resources = Math.ceil((SIZE / write(documentOf(100)).length) * 100);
    const file = join(scratch, `catalogue.${format}`);
    for (const hasFindings of [false, true]) {
      const text = write(documentOf(resources, hasFindings));
      writeFileSync(file, text);
      const label = `${(text.length / 2 ** 20).toFixed(1)} MB ${format}${hasFindings ? ', warnings' : ''}`;
      const peer = hasFindings ? undefined : await median(() => measure([COMPARATOR, file, pact]));
      if (peer) row(`${label}, comparator`, peer);
      const ours = await median(() => measure([HANDFAST, 'check', file, pact]));
      row(`${label}, Handfast`, ours, peer && `${times(peer, ours)} as fast`);
      const counts = `${INTERACTIONS} interactions in 1 pact: 0 errors, ${hasFindings ? INTERACTIONS : 0} warnings, ${INTERACTIONS} undecided`;
      if (!ours.output.includes(counts)) throw new Error(`The check gave another answer:\n${ours.output.slice(-500)}`);
      if (ours.seconds >= LIMIT_SECONDS) process.exitCode = 1;
    }
  }
}
