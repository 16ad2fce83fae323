/* eslint-disable @typescript-eslint/unbound-method -- methods are passed only to mark where a stack trace starts */
import { CallSite } from '../../record/call-site';
import { Batch, type TestFunction } from './batch';
import { PartBuilder, RequestBuilder } from './builders';
import { graphQLBody, type GraphQLDocument, type GraphQLVariables } from './graphql';
import { asTemplate, type HttpDraft, type RequestDraft, type ResponseDraft } from './translate';
import type { PactV3Options, Path, V3Request, V3Response } from './types';
import { InteractionStart } from './v4-interaction-start';
import { UnconfiguredAsynchronousMessage, UnconfiguredSynchronousMessage } from './v4-messages';

export class PactV4 {
  private batch: Batch;

  constructor(private readonly opts: PactV3Options) {
    this.batch = new Batch(opts, 4);
  }

  /** Forgets the interactions that no test has executed. */
  setup(): void {
    this.batch = new Batch(this.opts, 4);
  }

  addInteraction(): UnconfiguredInteraction {
    return new UnconfiguredInteraction((draft) => this.take(draft));
  }

  addGraphQLInteraction(): UnconfiguredGraphQLInteraction {
    return new UnconfiguredGraphQLInteraction((draft) => this.take(draft));
  }

  addAsynchronousInteraction(): UnconfiguredAsynchronousMessage {
    return new UnconfiguredAsynchronousMessage(this.batch.destination);
  }

  addSynchronousInteraction(description: string): UnconfiguredSynchronousMessage {
    return new UnconfiguredSynchronousMessage(this.batch.destination, description);
  }

  private take(draft: HttpDraft): Batch {
    if (this.batch.hasRun) this.setup();
    this.batch.drafts.push(draft);
    this.batch.noteDeclaration(() => new CallSite(this.take));
    return this.batch;
  }
}

/** Adds a finished interaction to those of the next test. */
type Take = (draft: HttpDraft) => Batch;

export type RequestBuilderFunc = (builder: RequestBuilder) => void;
export type ResponseBuilderFunc = (builder: PartBuilder) => void;

class HttpStart extends InteractionStart {
  constructor(protected readonly take: Take) {
    super();
  }

  uponReceiving(description: string): this {
    this.described.description = description;
    return this;
  }
}

function requestOf(method: string, path: Path, build?: RequestBuilderFunc): RequestDraft {
  const request = { method, path: asTemplate(path) };
  build?.(new RequestBuilder(request));
  return request;
}

export class UnconfiguredInteraction extends HttpStart {
  withRequest(method: string, path: Path, build?: RequestBuilderFunc): InteractionWithRequest {
    return new InteractionWithRequest(this.take, { ...this.described, request: requestOf(method, path, build) });
  }

  withCompleteRequest(request: V3Request): InteractionWithRequest {
    return new InteractionWithRequest(this.take, { ...this.described, request: asTemplate(request) });
  }
}

export class UnconfiguredGraphQLInteraction extends HttpStart {
  private operation: string | undefined;
  private variables: GraphQLVariables | undefined;

  withOperation(operation: string): this {
    this.operation = operation;
    return this;
  }

  withVariables(variables: GraphQLVariables): this {
    this.variables = variables;
    return this;
  }

  withRequest(method: string, path: Path, build?: RequestBuilderFunc): GraphQLInteractionWithRequest {
    const request = requestOf(method, path, build);
    const withQuery = (query: GraphQLDocument): InteractionWithRequest => {
      new RequestBuilder(request).jsonBody(graphQLBody(query, this.operation, this.variables));
      return new InteractionWithRequest(this.take, { ...this.described, request });
    };
    return { withQuery, withMutation: withQuery };
  }
}

export interface GraphQLInteractionWithRequest {
  withQuery(query: GraphQLDocument): InteractionWithRequest;
  withMutation(mutation: GraphQLDocument): InteractionWithRequest;
}

export class InteractionWithRequest {
  constructor(
    private readonly take: Take,
    private readonly draft: HttpDraft,
  ) {}

  willRespondWith(status: V3Response['status'], build?: ResponseBuilderFunc): InteractionWithResponse {
    const response: ResponseDraft = { status };
    build?.(new PartBuilder(response));
    return new InteractionWithResponse(this.take({ ...this.draft, response }));
  }

  withCompleteResponse(response: V3Response): InteractionWithResponse {
    return new InteractionWithResponse(this.take({ ...this.draft, response: asTemplate(response) }));
  }
}

export class InteractionWithResponse {
  constructor(private readonly batch: Batch) {}

  executeTest<T>(test: TestFunction<T>): Promise<T | undefined> {
    return this.batch.execute(test, new CallSite(this.executeTest));
  }
}
