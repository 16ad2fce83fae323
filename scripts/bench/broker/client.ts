import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { pactOf } from './history';

interface Matrix {
  summary: { deployable: boolean | null };
  matrix: unknown[];
}

interface PactList {
  _embedded: { pacts: unknown[] };
}

/** The calls of the official clients, with no retries. */
export class Client {
  constructor(private readonly url: string) {}

  /** One publication, in which each pact has this content. */
  async publish(consumer: string, version: string, providers: string[], content = version): Promise<void> {
    const contracts = providers.map((provider) => ({
      consumerName: consumer,
      providerName: provider,
      specification: 'pact',
      contentType: 'application/json',
      content: Buffer.from(pactOf(consumer, provider, content)).toString('base64'),
    }));
    await this.call('/contracts/publish', { pacticipantName: consumer, pacticipantVersionNumber: version, contracts });
  }

  /** Fetches the pact, and reports a pass by the provider's version of the same number. */
  async pass(consumer: string, version: string, provider: string): Promise<void> {
    const path = `/pacts/provider/${provider}/consumer/${consumer}/version/${version}`;
    const { _links } = await this.call<{ _links: Record<string, { href: string }> }>(path);
    const href = _links['pb:publish-verification-results']?.href ?? '';
    await this.call(href, { success: true, providerApplicationVersion: version });
  }

  canIDeploy(application: string, version: string): Promise<Matrix> {
    return this.call(
      `/matrix?q[][pacticipant]=${application}&q[][version]=${version}&latestby=cvp&environment=production`,
    );
  }

  /** Whether the pass of `pass` is there. */
  async hasPassed(consumer: string, version: string, provider: string): Promise<boolean> {
    const selectors = [consumer, provider].map((name) => `q[][pacticipant]=${name}&q[][version]=${version}`);
    const { summary, matrix } = await this.call<Matrix>(`/matrix?${selectors.join('&')}&latestby=cvpv`);
    return summary.deployable === true && matrix.length > 0;
  }

  pactsForVerification(provider: string, query: object): Promise<PactList> {
    return this.call(`/pacts/provider/${provider}/for-verification`, { consumerVersionSelectors: [], ...query });
  }

  /** As a browser asks for it. */
  async page(target: string): Promise<string> {
    return this.send(target, 'text/html');
  }

  private async call<T>(target: string, body?: object): Promise<T> {
    return JSON.parse(await this.send(target, 'application/hal+json', body)) as T;
  }

  /** Not `fetch`, which would take as much of the machine as the server does. */
  private async send(target: string, accept: string, body?: object): Promise<string> {
    const options = { method: body ? 'POST' : 'GET', headers: { Accept: accept, 'Content-Type': 'application/json' } };
    const [response] = (await once(
      request(new URL(target, this.url), options).end(body && JSON.stringify(body)),
      'response',
    )) as [IncomingMessage];
    const answer = await text(response);
    if ((response.statusCode ?? 500) >= 300) throw new Error(`${target} answered ${response.statusCode}: ${answer}`);
    return answer;
  }
}
