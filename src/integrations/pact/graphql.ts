import type * as GraphQL from 'graphql';
import { escapeRegex } from '../../core/pact/rules';
import { messageOf } from '../../support/errors';
import { ConfigurationError, GraphQLQueryError } from './errors';
import { Interaction, type InteractionStateComplete } from './interaction';
import { term, type AnyTemplate } from './matchers-v2';
import type { V3Request, V3Response } from './types';
import { PactV3 } from './v3';

export enum OperationType {
  Mutation = 'Mutation',
  Query = 'Query',
}

export type GraphQLVariables = Record<string, unknown>;

/** The text, or what `gql` or `parse` has made of it. */
export type GraphQLDocument = string | { readonly kind: string };

function textOf(query: GraphQLDocument | undefined): string {
  if (!query) throw new ConfigurationError('A GraphQL interaction needs withQuery() or withMutation().');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is large, and few tests need it
  const { parse, print } = require('graphql/language') as typeof GraphQL;
  try {
    const text = typeof query === 'string' ? query : print(query as GraphQL.ASTNode);
    parse(text);
    return text;
  } catch (error) {
    throw new GraphQLQueryError(`The GraphQL query is invalid: ${messageOf(error)}`);
  }
}

/** As in pact-js, the client's query may differ from this one only where this one has white space. */
export function graphQLBody(
  query?: GraphQLDocument,
  operationName?: string | null,
  variables?: GraphQLVariables,
): AnyTemplate {
  const text = textOf(query);
  const matcher = escapeRegex(text).replace(/\s+/g, '\\s*');
  const fields = Object.entries({ operationName, query: term({ generate: text, matcher }), variables });
  return Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as AnyTemplate;
}

export class GraphQLInteraction extends Interaction {
  protected operation?: string | null;
  protected variables?: GraphQLVariables;
  protected query?: string;

  withOperation(operation: string | null): this {
    this.operation = operation;
    return this;
  }

  withVariables(variables: GraphQLVariables): this {
    this.variables = variables;
    return this;
  }

  withQuery(query: string): this {
    this.query = textOf(query);
    return this;
  }

  withMutation(mutation: string): this {
    return this.withQuery(mutation);
  }

  override json(): InteractionStateComplete {
    const state = super.json();
    const body = graphQLBody(this.query, this.operation, this.variables);
    return { ...state, request: { body, headers: { 'Content-Type': 'application/json' }, ...state.request } };
  }
}

/** Apollo's client sends both fields even when it has nothing for them. */
export class ApolloGraphQLInteraction extends GraphQLInteraction {
  protected override operation: string | null = null;
  protected override variables: GraphQLVariables = {};
}

export class GraphQLPactV3 extends PactV3 {
  private asked: { query?: string; operation?: string; variables?: GraphQLVariables } = {};

  withOperation(operation: string): this {
    this.asked.operation = operation;
    return this;
  }

  withVariables(variables: GraphQLVariables): this {
    this.asked.variables = variables;
    return this;
  }

  withQuery(query: GraphQLDocument): this {
    this.asked.query = textOf(query);
    return this;
  }

  withMutation(mutation: GraphQLDocument): this {
    return this.withQuery(mutation);
  }

  override willRespondWith(response: V3Response): this {
    const { query, operation, variables } = this.asked;
    this.withRequest({ body: graphQLBody(query, operation, variables) } as V3Request);
    return super.willRespondWith(response);
  }
}
