/** A GraphQL request says which fields its response has, whatever the example shows of them. */
import type { ASTNode, DocumentNode, FragmentDefinitionNode, SelectionSetNode, TypeNode } from 'graphql/language';
import { operationsOf, parseGraphQL } from '../../core/match/graphql';
import { bodyKind, jsonOf, textOf } from '../../core/pact/body';
import type { HttpRequest } from '../../core/pact/model';
import { isObject, mapValues, stringifyJson, type Json } from '../../support/json';
import { ANY_ITEM } from '../../support/json-path';
import { below, grow, type Outline } from './outlines/outline';
import { UNKNOWN } from './unknowns';

export interface GraphQLRequest {
  /** Where the documents are. */
  part: 'query' | 'request';
  /** By their text. A batch has several. */
  documents: Map<string, DocumentNode>;
  /** It names a document that only the server has. */
  isPersisted: boolean;
}

/** What Relay and others call a document that only the server has. */
const DOCUMENT_IDS = ['doc_id', 'documentId', 'queryId', 'query_id', 'query_hash'];

/** Fragments that spread each other can double the selection at each level. */
const MAX_SELECTED = 20_000;

/** By what it holds, since only a pact that `graphql()` made is marked as GraphQL. */
export function graphQLOf(request: HttpRequest): GraphQLRequest | undefined {
  const body = bodyKind(request) === 'json' ? jsonOf(request.body) : { query: textOf(request) };
  const query = mapValues(request.query, (values) => values.join());
  const isEndpoint = /graphql|gql/i.test(request.path);
  return readCalls('request', [body ?? []].flat(), isEndpoint) ?? readCalls('query', [query], isEndpoint);
}

function readCalls(part: GraphQLRequest['part'], calls: Json[], isEndpoint: boolean): GraphQLRequest | undefined {
  const found: GraphQLRequest = { part, documents: new Map(), isPersisted: false };
  for (const call of calls.filter((one) => isObject(one))) {
    const { query, extensions = null, documentId } = call;
    const text = typeof query === 'string' ? query : '';
    const document = text.includes('{') ? parseGraphQL(text) : undefined;
    if (document !== undefined && operationsOf(document).length > 0) found.documents.set(text, document);
    else if (stringifyJson(extensions).includes('persistedQuery')) found.isPersisted = true;
    else if (typeof documentId === 'string' && documentId.startsWith('sha256:')) found.isPersisted = true;
    else if ((isEndpoint || 'variables' in call) && DOCUMENT_IDS.some((key) => key in call)) found.isPersisted = true;
    else if (isEndpoint && 'id' in call) found.isPersisted = true;
  }
  return found.documents.size > 0 || found.isPersisted ? found : undefined;
}

/** The keys of the protocol hide no field, even if they are null, empty or JSON in a string. Nor does a scalar variable. */
export function settleEnvelope(request: Outline, { documents }: GraphQLRequest): void {
  if (documents.size === 0) return;
  const call = itemsOf(request);
  delete call.unknown;
  for (const { step, outline } of call.members)
    if (['query', 'variables', 'operationName', 'extensions'].some((key) => key === step)) delete outline.unknown;
  const declared = [...documents.values()]
    .flatMap(operationsOf)
    .flatMap(({ variableDefinitions = [] }) => variableDefinitions);
  for (const { step, outline } of below([call], 'variables').flatMap(({ members }) => members)) {
    const types = declared.filter(({ variable }) => variable.name.value === step).map(({ type }) => type);
    if (outline.unknown === UNKNOWN.null && types.length > 0 && types.every(isBuiltInScalar)) delete outline.unknown;
  }
}

function isBuiltInScalar(type: TypeNode): boolean {
  return 'type' in type ? isBuiltInScalar(type.type) : /^(String|ID|Int|Float|Boolean)$/.test(type.name.value);
}

/** Adds what is selected to the outline of the response's example. An aliased field is there under both names. */
export function addSelections(response: Outline, { documents, isPersisted }: GraphQLRequest): void {
  if (isPersisted) response.unknown = UNKNOWN.persistedQuery;
  let count = 0;
  for (const document of documents.values()) {
    const fragments = new Map(fragmentsOf(document).map(({ name, selectionSet }) => [name.value, selectionSet]));
    const add = (tree: Outline, set: SelectionSetNode | undefined, spreading: string[]): void => {
      const object = itemsOf(tree);
      for (const selection of set?.selections ?? []) {
        if ((count += 1) > MAX_SELECTED) response.unknown = UNKNOWN.graphQL;
        else if (!('name' in selection)) add(object, selection.selectionSet, spreading);
        else if ('alias' in selection) {
          for (const name of new Set([selection.alias ?? selection.name, selection.name].map(({ value }) => value)))
            add(describe(grow(object, name)), selection.selectionSet, spreading);
        } else {
          const name = selection.name.value;
          if (!fragments.has(name) || spreading.includes(name)) object.unknown = UNKNOWN.graphQL;
          else add(object, fragments.get(name), [...spreading, name]);
        }
      }
    };
    for (const { selectionSet } of operationsOf(document))
      add(describe(grow(itemsOf(response), 'data')), selectionSet, []);
  }
}

/** The fields that a document selects anywhere, and all the words of its arguments and default values. */
export function namesIn(document: DocumentNode): { selected: string[]; passed: string[] } {
  const names = { selected: [] as string[], passed: [] as string[] };
  const visit = (node: unknown, isPassed: boolean): void => {
    if (typeof node !== 'object' || node === null) return;
    const { kind, name, value } = node as Partial<ASTNode & { name: { value: string }; value: unknown }>;
    if (isPassed && typeof value === 'string') names.passed.push(value);
    if (String(kind) === 'Field' && name !== undefined) names.selected.push(name.value);
    for (const [key, inner] of Object.entries(node))
      visit(inner, isPassed || key === 'arguments' || key === 'defaultValue');
  };
  visit(document, false);
  return names;
}

function fragmentsOf({ definitions }: DocumentNode): FragmentDefinitionNode[] {
  return definitions.filter((one) => 'typeCondition' in one);
}

/** A selection applies to the items of a list, and does not say which fields are lists. */
function itemsOf(tree: Outline): Outline {
  const items = tree.members.find(({ step }) => step === ANY_ITEM)?.outline;
  return items === undefined ? tree : itemsOf(items);
}

function describe(tree: Outline): Outline {
  tree.isDescribed = true;
  for (const { step, outline } of tree.members) if (step === ANY_ITEM) describe(outline);
  return tree;
}
