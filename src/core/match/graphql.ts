/** GraphQL requests are compared as documents, since each client prints and decorates one in its own way. */
import type * as GraphQL from 'graphql/language';
import { fromText } from '../../support/bytes';
import { Cache } from '../../support/cache';
import { codedError, messageOf } from '../../support/errors';
import type { Json, JsonObject } from '../../support/json';
import { asText, canonicalJson, compareText, isObject, mapValues, stringifyJson } from '../../support/json';
import type { MultiMap } from '../pact/model';
import type { Check, SchemaCheck } from '../schema/layer';
import { Content } from './body/content';

const MAX_TOKENS = 100_000;

function language(): typeof GraphQL {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is large, and few pacts need it
  return require('graphql/language') as typeof GraphQL;
}

/** Undefined if the text is no GraphQL. */
export function parseGraphQL(text: string): GraphQL.DocumentNode | undefined {
  try {
    return language().parse(text, { noLocation: true, maxTokens: MAX_TOKENS });
  } catch {
    return undefined;
  }
}

/** From a text, or from what `gql`, `parse` or a code generator has made of one. */
export function readOperation(written: unknown): { text: string; operationName?: string } {
  let names: (string | undefined)[];
  let text: string;
  try {
    text =
      isObject(written) && written.kind === 'Document'
        ? language().print(written as unknown as GraphQL.ASTNode)
        : String(written);
    names = operationsOf(language().parse(text)).map(({ name }) => name?.value);
  } catch (error) {
    throw codedError('invalid-contract', `graphql() cannot read its document. ${messageOf(error)}`);
  }
  if (names.length !== 1)
    throw codedError(
      'invalid-contract',
      `graphql() takes a document with one operation, and this has ${names.length}.`,
    );
  return { text, operationName: names[0] };
}

export function operationsOf({ definitions }: GraphQL.DocumentNode): GraphQL.OperationDefinitionNode[] {
  return definitions.filter((one) => 'operation' in one);
}

/** Marks a request's body or query as GraphQL, in the second layer. */
export function graphQLCheck(part: 'body' | 'query', text: string): Check {
  return { at: [part, 'query'], schema: { type: 'string', format: 'graphql' }, example: text };
}

/** Holds a GraphQL response to having no `errors`. Handfast adds it, so it is none of the consumer's schemas. */
export const NO_ERRORS_CHECK: SchemaCheck = {
  at: ['body'],
  schema: { type: 'object', properties: { errors: { anyOf: [{ type: 'null' }, { type: 'array', maxItems: 0 }] } } },
  example: {},
};

/** A pact's keys may be in any order. */
export function isNoErrorsCheck(check: SchemaCheck): boolean {
  const textOf = (one: object): string => canonicalJson(one as JsonObject);
  return check.schema.properties?.errors !== undefined && textOf(check) === textOf(NO_ERRORS_CHECK);
}

export function graphQLPartOf(checks: readonly Check[]): 'body' | 'query' | undefined {
  const check = checks.find((one) => 'schema' in one && one.schema.format === 'graphql' && one.at[1] === 'query');
  return check && (check.at[0] === 'body' ? 'body' : 'query');
}

const meanings = new Cache<string | undefined>();

/** The same for documents that ask the same. Caches add `__typename`, which any server answers. */
function meaningOf(text: string): string | undefined {
  return meanings.get(text, () => {
    const document = parseGraphQL(text);
    return (
      document &&
      JSON.stringify(document, function (this: { operation?: string }, key, value: unknown) {
        if (key === 'block' || (Array.isArray(value) && value.length === 0)) return undefined;
        // A mutation's own fields run in their order, and so do the items of a list.
        if (key === 'selectionSet' && this.operation === 'mutation')
          return (value as GraphQL.SelectionSetNode).selections.filter(isAsked).map((one) => [one]);
        if (!Array.isArray(value) || !UNORDERED.includes(key)) return value;
        return (value as GraphQL.ASTNode[]).filter(isAsked).toSorted((a, b) => compareText(labelOf(a), labelOf(b)));
      })
    );
  });
}

const UNORDERED = ['definitions', 'selections', 'arguments', 'fields', 'variableDefinitions'];

function isAsked(node: GraphQL.ASTNode): boolean {
  return !(
    String(node.kind) === 'Field' &&
    'name' in node &&
    node.name?.value === '__typename' &&
    !('alias' in node && node.alias)
  );
}

function labelOf(node: GraphQL.ASTNode): string {
  const { kind, alias, name, variable, typeCondition } = node as Partial<
    GraphQL.FieldNode &
      Pick<GraphQL.VariableDefinitionNode, 'variable'> &
      Pick<GraphQL.InlineFragmentNode, 'typeCondition'>
  >;
  return [kind, alias?.value, name?.value, variable?.name.value, typeCondition?.name.value].join();
}

/** What the client sent, in the example's spelling wherever that means the same. The usual rules then judge it. */
function respelt(example: JsonObject, sent: JsonObject): JsonObject {
  const { query, operationName = null, variables = null, extensions, ...others } = sent;
  const isSame =
    typeof query === 'string' &&
    typeof example.query === 'string' &&
    meaningOf(query) !== undefined &&
    meaningOf(query) === meaningOf(example.query);
  const hasNoVariables =
    variables === null || variables === '{}' || (isObject(variables) && Object.keys(variables).length === 0);
  const fields = {
    query: isSame ? example.query : query,
    operationName: operationName ?? example.operationName,
    variables: hasNoVariables
      ? example.variables === undefined
        ? undefined
        : typeof example.variables === 'string'
          ? '{}'
          : {}
      : variables,
    // Clients name themselves there. A persisted query is another request, which the provider would not be verified with.
    extensions: stringifyJson(extensions ?? null).includes('persistedQuery') ? extensions : undefined,
  };
  return {
    ...others,
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  } as JsonObject;
}

export function respeltBody(example: Content | undefined, content: Content | undefined): Content | undefined {
  const [wanted, sent] = [example?.json?.exact, content?.json?.exact];
  return isObject(wanted) && isObject(sent)
    ? new Content(fromText(stringifyJson(respelt(wanted, sent))), content?.contentType)
    : content;
}

export function respeltQuery(example: Json, query: MultiMap): MultiMap {
  if (!isObject(example) || Object.values(query).some((values) => values.length !== 1)) return query;
  const first = (values: Json): Json => (Array.isArray(values) ? (values[0] ?? null) : values);
  return mapValues(respelt(mapValues(example, first), mapValues(query, first)), (value) => [asText(value)]);
}
