import { ConfigurationError } from './errors';
import type { AnyTemplate } from './matchers-v2';
import type { Path, TemplateHeaders, TemplateQuery } from './types';

export enum HTTPMethods {
  COPY = 'COPY',
  DELETE = 'DELETE',
  GET = 'GET',
  HEAD = 'HEAD',
  LOCK = 'LOCK',
  MKCOL = 'MKCOL',
  MOVE = 'MOVE',
  OPTIONS = 'OPTIONS',
  PATCH = 'PATCH',
  POST = 'POST',
  PROPFIND = 'PROPFIND',
  PROPPATCH = 'PROPPATCH',
  PUT = 'PUT',
  REPORT = 'REPORT',
  UNLOCK = 'UNLOCK',
}

export type HTTPMethod = `${HTTPMethods}`;
export type Query = string | TemplateQuery;

export interface RequestOptions {
  method: HTTPMethods | HTTPMethod;
  path: Path;
  query?: Query;
  headers?: TemplateHeaders;
  body?: AnyTemplate;
}

export interface ResponseOptions {
  status: number;
  headers?: TemplateHeaders;
  body?: AnyTemplate;
}

export interface InteractionObject {
  state?: string | undefined;
  uponReceiving: string;
  withRequest: RequestOptions;
  willRespondWith: ResponseOptions;
}

export interface InteractionStateComplete {
  providerState?: string;
  description: string;
  request: RequestOptions;
  response: ResponseOptions;
}

export type InteractionState = Partial<InteractionStateComplete>;

/** An interaction for `PactV2`, built step by step. */
export class Interaction {
  state: InteractionState = {};

  given(providerState: string): this {
    if (providerState) this.state.providerState = providerState;
    return this;
  }

  uponReceiving(description: string): this {
    this.state.description = description;
    return this;
  }

  withRequest(request: RequestOptions): this {
    if (!request.method || !request.path) throw new ConfigurationError('A request needs a method and a path.');
    this.state.request = request;
    return this;
  }

  willRespondWith(response: ResponseOptions): this {
    if (!response.status) throw new ConfigurationError('A response needs a status.');
    this.state.response = response;
    return this;
  }

  json(): InteractionStateComplete {
    const { description, request, response } = this.state;
    if (!description || !request || !response)
      throw new ConfigurationError('An interaction needs uponReceiving(), withRequest() and willRespondWith().');
    return { ...this.state, description, request, response };
  }
}

export function interactionToInteractionObject(interaction: InteractionStateComplete): InteractionObject {
  const { providerState, description, request, response } = interaction;
  return { state: providerState, uponReceiving: description, withRequest: request, willRespondWith: response };
}
