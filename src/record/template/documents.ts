/** Texts that hold a document of their own, and are compared as one. */
import { NO_ERRORS_CHECK, readOperation } from '../../core/match/graphql';
import { jsonOf } from '../../core/pact/body';
import { isObject, stringifyJson } from '../../support/json';
import { pointingAtCaller } from '../call-site';
import type { CompiledResponse } from './compile-http';
import { compileValue } from './compile-value';
import { INSIDE, refuse } from './compiled';
import type { Matcher } from './matchers';

/** JSON inside a string, as SNS puts it into SQS. The template may have matchers and schemas. */
export function jsonString(template: unknown): Matcher<string> {
  return pointingAtCaller(jsonString, () => {
    const { example } = compileValue(template, { root: 'jsonString', medium: 'json', side: 'request' });
    return { 'pact:matcher:type': 'type', value: stringifyJson(example), [INSIDE]: template };
  });
}

const GRAPHQL = Symbol.for('handfast.graphql');

export type GraphQLRequest = { readonly query: string };

/**
 * A request's `body`, or the `query` of a GET. The client's document may differ from this one in layout, comments, order
 * and `__typename`. The variables may have matchers.
 */
export function graphql(
  queryOrDocument: string | { readonly kind: string } | { toString(): string },
  variables?: object,
): GraphQLRequest {
  return pointingAtCaller(graphql, () => {
    const { text, operationName } = readOperation(queryOrDocument);
    if (variables !== undefined && !isObject(variables))
      throw refuse({ root: 'graphql()' }, 'takes its variables as an object');
    return { [GRAPHQL]: true, query: text, operationName, variables };
  });
}

export function isGraphQL(template: unknown): template is GraphQLRequest & { variables?: object } {
  return isObject(template) && GRAPHQL in template;
}

/** A server answers 200 with `errors` where others answer 500, and Pact's rules overlook a field that the example lacks. */
export function withoutErrors(answer: CompiledResponse): CompiledResponse {
  const body = jsonOf(answer.response.body);
  // Under like(), an empty list would take any errors.
  if (!isObject(body) || [body.errors ?? []].flat().length > 0) return answer;
  return { ...answer, checks: [...answer.checks, NO_ERRORS_CHECK] };
}
