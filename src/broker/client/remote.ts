import { codedError, HandfastError } from '../../support/errors';
import { shownUrl } from './addresses';
import type { HttpClient, RequestLimits } from './client';
import { Resource } from './resource';
import type { BrokerRequest } from './send-once';

const SIGNS_OF_NO_BROKER = ['not-found', 'invalid-json', 'invalid-encoding'];

/** A broker server, as documents and links. */
export class Remote {
  constructor(
    readonly client: HttpClient,
    readonly base: URL,
  ) {}

  async index(): Promise<Resource> {
    try {
      return await this.get(this.base);
    } catch (error) {
      if (!(error instanceof HandfastError && SIGNS_OF_NO_BROKER.includes(error.code))) throw error;
      const advice = `There is no Pact Broker at ${shownUrl(this.base)}. Check the base URL.`;
      throw codedError('not-a-broker', `${advice} ${error.message}`);
    }
  }

  async get(url: URL, limits?: Partial<RequestLimits>): Promise<Resource> {
    return Resource.parse(await this.client.send({ method: 'GET', url }, limits), this.base);
  }

  /** Only a JSON answer counts: a web server that is no broker may well answer 200 with a page. */
  async submit(method: BrokerRequest['method'], url: URL, body: object): Promise<Resource> {
    return Resource.parse(await this.client.send({ method, url, body }), this.base);
  }

  /** A deletion answers with no body, or with JSON. */
  async remove(url: URL): Promise<void> {
    const answer = await this.client.send({ method: 'DELETE', url });
    if (answer.text !== '') Resource.parse(answer, this.base);
  }
}
