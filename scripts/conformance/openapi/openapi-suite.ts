import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fails } from '../../../src/analysis/openapi/finding';
import { checkPact } from '../../../src/analysis/openapi/check-pact';
import { keysOf, OpenApiDocument, type Located, type Operation } from '../../../src/analysis/openapi/document';
import { Sources } from '../../../src/analysis/openapi/sources';
import { textsIn } from '../../../src/analysis/openapi/values';
import type { Pact } from '../../../src/core/pact/model';
import { readInteraction, readPact } from '../../../src/core/pact/read';
import { readTextFile } from '../../../src/support/files/read-files';
import type { Json } from '../../../src/support/json';
import type { CaseResult, Suite } from '../suite';
import { fieldsOf, interactionFor } from './examples';

/** Sets one key of an object in the document. The check against the earlier one must fail with `breaks`, which may be `any`, or else pass. */
type Change = [name: string, target: Located, key: string, value: Json | undefined, breaks?: string];

const REAL_PACTS: Record<string, string> = { 'govukpay-connector-3.0.yaml': 'govukpay-v3-refund.json' };

/** Real documents: pacts made from their operations pass, and changes to them are told apart. */
export const openApiSuite: Suite = async (dataFolder) => {
  const files = readdirSync(join(dataFolder, 'openapi')).filter((file) => /\.(json|ya?ml)$/.test(file));
  if (files.length === 0) throw new Error(`${dataFolder}/openapi holds no documents.`);
  const results: CaseResult[] = [];
  for (const file of files) {
    const sources = new Sources(readTextFile(join(dataFolder, 'openapi', file)), file);
    const document = new OpenApiDocument(sources);
    // The changes are made in place, so the earlier document is another reading of the file.
    const earlier = new OpenApiDocument(new Sources(readTextFile(join(dataFolder, 'openapi', file)), file));
    if (document.operations.length === 0) results.push({ name: file, failure: 'It has no operations.' });
    for (const operation of document.operations)
      results.push(...(await derivedCases(sources, document, earlier, operation)));
    const real = REAL_PACTS[file];
    if (real === undefined) continue;
    // The pact has a matcher that no specification knows, and means equality by it.
    const text = readTextFile(join(dataFolder, 'pacts', real));
    results.push(await judge(`${real} as it is`, document, readPact(text, real), 'unsupported-interaction'));
    const pact = readPact(text.replace('"match": "value"', '"match": "equality"'), real);
    // The document says that this operation answers with a string, where its consumer reads an object.
    results.push(await judge(`${real} with a known matcher`, document, pact, 'type-changed'));
  }
  return results;
};

async function derivedCases(
  sources: Sources,
  document: OpenApiDocument,
  earlier: OpenApiDocument,
  operation: Operation,
): Promise<CaseResult[]> {
  const results: CaseResult[] = [];
  const statuses = keysOf(document.child(operation.node, 'responses')).map(Number).filter(Number.isInteger);
  for (const status of statuses) {
    const interaction = readInteraction(interactionFor(document, operation, status), 3, sources.root.name);
    const pact = { consumer: 'derived', provider: 'real', interactions: [interaction] };
    const name = `${sources.root.name}: ${interaction.description}`;
    results.push(await judge(name, document, pact, undefined, earlier));
    if (status !== statuses[0] || status >= 400) continue;
    for (const [change, target, key, value, breaks] of changesTo(document, operation, status)) {
      const object = fieldsOf(target);
      const set = (next: Json | undefined): unknown => (next === undefined ? delete object[key] : (object[key] = next));
      const before = object[key];
      set(value);
      // A document remembers what it has read.
      const changed = new OpenApiDocument(sources);
      results.push(await judge(`${name}, ${change}`, changed, pact, breaks, earlier));
      set(before);
    }
  }
  return results;
}

function changesTo(document: OpenApiDocument, operation: Operation, status: number): Change[] {
  const { node, template, method } = operation;
  const path = document.child(document.root, 'paths', template);
  const responses = document.child(node, 'responses');
  const withParameter = (required: boolean): Json => [
    ...document.children(node, 'parameters').map(fieldsOf),
    { name: 'added', in: 'query', required, schema: { type: 'string' } },
  ];
  const changes: Change[] = [
    ['operation removed', path, method.toLowerCase(), undefined, 'any'],
    ['status removed', responses, String(status), undefined, 'any'],
    ['required parameter added', node, 'parameters', withParameter(true), 'parameter-required'],
    ['optional parameter added', node, 'parameters', withParameter(false)],
    ['status added', responses, '418', { description: 'Added' }],
    ['success added', responses, '226', { description: 'Added' }, status < 300 ? 'status-added' : undefined],
  ];
  const firstField = (schema: Located): string | undefined =>
    fieldsOf(schema).oneOf === undefined ? keysOf(document.child(schema, 'properties'))[0] : undefined;
  const response = document.responseSchema(operation, status);
  const field = response && firstField(response);
  if (response !== undefined && field !== undefined) {
    const properties = document.child(response, 'properties');
    const other = fieldsOf(document.child(properties, field)).type === 'boolean' ? 'string' : 'boolean';
    changes.push(
      ['response field removed', properties, field, undefined, 'field-removed'],
      ['type changed', properties, field, { type: other }, 'type-changed'],
      [
        'content type replaced',
        document.child(responses, status),
        'content',
        { 'text/csv': {} },
        'content-type-removed',
      ],
      ['response field added', properties, 'added', { type: 'string' }],
    );
    const described = fieldsOf(document.child(properties, field));
    if (typeof described.type === 'string' && described.nullable !== true) {
      changes.push([
        'response field made nullable',
        properties,
        field,
        { ...described, nullable: true },
        'schema-null',
      ]);
    }
    if (textsIn(fieldsOf(response).required).includes(field) && described.default === undefined) {
      changes.push(['response field made optional', response, 'required', [], 'schema-absent']);
    }
  }
  const request = document.schemaIn(document.child(operation.node, 'requestBody'));
  if (request !== undefined && firstField(request) !== undefined) {
    changes.push(
      ['required request field added', request, 'required', ['added'], 'field-required'],
      ['optional request field added', document.child(request, 'properties'), 'added', { type: 'string' }],
    );
  }
  return changes;
}

async function judge(
  name: string,
  document: OpenApiDocument,
  pact: Pact,
  breaks?: string,
  earlier?: OpenApiDocument,
): Promise<CaseResult> {
  const faults = (await checkPact(document, pact, earlier && [earlier])).filter(
    (finding) => fails(finding) || finding.severity === 'unchecked',
  );
  const isRight =
    breaks === undefined ? faults.length === 0 : faults.some(({ code }) => [code, 'any'].includes(breaks));
  const found = faults.map(
    ({ code, message, pactPlace, documentPlace }) => `${code} at ${pactPlace}, ${documentPlace}: ${message}`,
  );
  return isRight ? { name } : { name, failure: [`Expected ${breaks ?? 'a pass'}.`, ...found].join('\n') };
}
