import { readdirSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join, sep } from 'node:path';
import { readTextFile } from '../../../src/support/files/read-files';
import { parseJson, stringifyJson, type JsonObject } from '../../../src/support/json';
import type { CaseResult, Suite } from '../suite';
import { exampleOf, objectAt } from './example-message';
import { explain, verifyTexts } from './run-verification';

const VERSIONS = { v1: '1.0.0', v1_1: '1.1.0', v2: '2.0.0', v3: '3.0.0', v4: '4.0' };

const NAMESPACE = 'The Pact engine compares namespaces even where none is expected, so Handfast reports a mismatch.';

/** Cases that match by the specification, and that Handfast fails. None may go the other way. */
const STRICTER: Record<string, string> = {
  'v3/body/unexpected xml namespace': NAMESPACE,
  'v4/body/unexpected xml namespace': NAMESPACE,
};

/** The specification's response cases: each expected response in a pact, and a provider that sends the actual one. */
export const specificationSuite: Suite = async (dataFolder) => {
  const results: CaseResult[] = [];
  for (const [name, version] of Object.entries(VERSIONS))
    results.push(...(await runVersion(join(dataFolder, 'spec-cases', name, 'response'), name, version)));
  return results;
};

async function runVersion(folder: string, prefix: string, version: string): Promise<CaseResult[]> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.json'));
  if (files.length === 0) throw new Error(`${folder} holds no cases.`);
  const cases = files.sort().map((file) => ({
    name: `${prefix}/${file.replaceAll(sep, '/').replace(/\.json$/, '')}`,
    json: parseJson(readTextFile(join(folder, file)), file) as JsonObject,
  }));
  const pact = {
    consumer: { name: 'specification' },
    provider: { name: 'cases' },
    metadata: { pactSpecification: { version } },
    interactions: cases.map(({ name, json }, index) => ({
      description: name,
      request: { method: 'GET', path: `/${index}` },
      response: objectAt(json, 'expected'),
    })),
  };
  const app: RequestListener = ({ url = '' }, response) => {
    const actual = objectAt(cases[Number(url.slice(1))]?.json, 'actual');
    const { headers, body } = exampleOf(actual, prefix === 'v4');
    response.writeHead(Number(actual.status ?? 200), headers).end(body);
  };
  const { interactions, errors } = await verifyTexts([stringifyJson(pact)], { app });
  if (errors.length > 0) return [{ name: prefix, failure: errors.map(({ message }) => message).join('\n') }];

  return cases.map(({ name, json }, index) => {
    const exception = json.match === true ? STRICTER[name] : undefined;
    const wanted = json.match === true && exception === undefined ? 'passed' : 'failed';
    const result = interactions[index];
    return result?.status === wanted ? { name, exception } : { name, failure: `Not ${wanted}, but ${explain(result)}` };
  });
}
