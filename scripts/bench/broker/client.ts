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
    const response = await fetch(new URL(target, this.url), { headers: { Accept: 'text/html' } });
    if (!response.ok) throw new Error(`${target} answered ${response.status}.`);
    return response.text();
  }

  private async call<T>(target: string, body?: object): Promise<T> {
    const headers = { Accept: 'application/hal+json', 'Content-Type': 'application/json' };
    const response = await fetch(
      new URL(target, this.url),
      body && { method: 'POST', headers, body: JSON.stringify(body) },
    );
    const text = await response.text();
    if (!response.ok) throw new Error(`${target} answered ${response.status}: ${text}`);
    return JSON.parse(text) as T;
  }
}
