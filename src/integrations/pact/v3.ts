/* eslint-disable @typescript-eslint/unbound-method -- methods are passed only to mark where a stack trace starts */
import type { ProviderState } from '../../core/pact/model';
import { CallSite } from '../../record/call-site';
import { misused } from '../../record/template/matchers';
import type { RawRules } from '../../record/template/raw-rules';
import { Batch, type TestFunction } from './batch';
import { PartBuilder } from './builders';
import { asTemplate, stateOf, type HttpDraft } from './translate';
import type { JsonMap, PactV3Options, V3Interaction, V3Request, V3Response } from './types';

export class PactV3 {
  private batch: Batch;
  private states: ProviderState[] = [];

  constructor(private readonly opts: PactV3Options) {
    this.batch = new Batch(opts, 3);
  }

  addInteraction({ states = [], uponReceiving, withRequest, willRespondWith }: V3Interaction): this {
    for (const { description, parameters } of states) this.given(description, parameters);
    return this.uponReceiving(uponReceiving).withRequest(withRequest).willRespondWith(willRespondWith);
  }

  given(state: string, parameters?: JsonMap): this {
    const draft = this.batch.drafts.at(-1);
    (draft && !draft.response ? draft.states : this.states).push(stateOf(state, parameters));
    return this;
  }

  uponReceiving(description: string): this {
    this.batch.drafts.push({ description, states: this.states.splice(0) });
    this.batch.noteDeclaration(() => new CallSite(this.uponReceiving));
    return this;
  }

  withRequest(request: V3Request): this {
    this.requestFrom(request);
    return this;
  }

  withRequestMatchingRules(request: V3Request, rules: RawRules): this {
    this.requestFrom(request).matchingRules(rules);
    return this;
  }

  withRequestBinaryFile(request: V3Request, contentType: string, file: string): this {
    this.requestFrom(request).binaryFile(contentType, file);
    return this;
  }

  withRequestMultipartFileUpload(
    request: V3Request,
    contentType: string,
    file: string,
    partName: string,
    boundary?: string,
  ): this {
    this.requestFrom(request).multipartBody(contentType, file, partName, boundary);
    return this;
  }

  willRespondWith(response: V3Response): this {
    this.responseFrom(response);
    return this;
  }

  withResponseMatchingRules(request: V3Request, rules: RawRules): this {
    this.draft.request ??= asTemplate(request);
    this.responseFrom().matchingRules(rules);
    return this;
  }

  withResponseBinaryFile(response: V3Response, contentType: string, file: string): this {
    this.responseFrom(response).binaryFile(contentType, file);
    return this;
  }

  withResponseMultipartFileUpload(
    response: V3Response,
    contentType: string,
    file: string,
    partName: string,
    boundary?: string,
  ): this {
    this.responseFrom(response).multipartBody(contentType, file, partName, boundary);
    return this;
  }

  executeTest<T>(test: TestFunction<T>): Promise<T | undefined> {
    return this.execute(test, new CallSite(this.executeTest));
  }

  private execute<T>(test: TestFunction<T>, site: CallSite): Promise<T> {
    const { batch } = this;
    [this.batch, this.states] = [new Batch(this.opts, 3), []];
    return batch.execute(test, site);
  }

  private get draft(): HttpDraft {
    const draft = this.batch.drafts.at(-1);
    if (draft === undefined) throw misused('Call uponReceiving() before you describe a request or a response.');
    return draft;
  }

  private requestFrom(request: V3Request): PartBuilder {
    return new PartBuilder((this.draft.request = { ...this.draft.request, ...asTemplate(request) }));
  }

  private responseFrom(response?: V3Response): PartBuilder {
    return new PartBuilder((this.draft.response = { status: 200, ...this.draft.response, ...asTemplate(response) }));
  }
}

/** `executeTest`, for a test that was declared at `site`. */
export function executeAt<T>(pact: PactV3, test: TestFunction<T>, site: CallSite): Promise<T> {
  return pact['execute'](test, site);
}
