import { setImmediate } from 'node:timers/promises';
import type { ActualRequest, ActualResponse } from '../../core/pact/model';
import { toRequest } from '../../core/pact/model';
import { RequestQueue } from '../../record/mock/request-queue';
import { BaseUrl } from '../../stub/base-url';
import { allowingCrossOrigin } from '../../stub/cross-origin';
import type { StubTransport } from '../../stub/stub-in-test';
import { NO_BYTES } from '../../support/bytes';
import { invalidOption, messageOf } from '../../support/errors';
import { mapValues } from '../../support/json';

/** What Handfast needs of Playwright's `Page`, so that any of its packages will do. */
export interface PlaywrightPage {
  route(url: (url: URL) => boolean, handler: (route: Route) => Promise<void>): Promise<unknown>;
  unroute(url: (url: URL) => boolean): Promise<unknown>;
  evaluate(script: string): Promise<unknown>;
  on(event: 'request', listener: (request: PageRequest) => void): unknown;
  off(event: 'request', listener: (request: PageRequest) => void): unknown;
  once(event: 'close', listener: () => void): unknown;
}

interface PageRequest {
  url(): string;
  method(): string;
  resourceType(): string;
  postDataBuffer(): Buffer | null;
  allHeaders(): Promise<Record<string, string>>;
  redirectedFrom(): unknown;
}

interface Route {
  request(): PageRequest;
  fallback(): Promise<void>;
  fulfill(response: { status: number; headers: Record<string, string>; body?: Buffer }): Promise<void>;
}

type Respond = (request: ActualRequest) => ActualResponse | Promise<ActualResponse>;

const PARTS_OF_A_PAGE = ['document', 'script', 'stylesheet', 'font', 'image', 'media', 'manifest'];

/** Takes a page's requests below one base URL. */
export class PageRoute implements StubTransport {
  private readonly queue = new RequestQueue();
  private readonly escapes: string[] = [];
  private readonly covers = (url: URL): boolean => this.base.covers(url);

  private constructor(
    private readonly page: PlaywrightPage,
    private readonly base: BaseUrl,
    private readonly respond: Respond,
  ) {}

  static async open(page: PlaywrightPage, base: BaseUrl, respond: Respond): Promise<PageRoute> {
    if (typeof page?.unroute !== 'function') throw invalidOption("The first argument must be Playwright's page.");
    const self = new PageRoute(page, base, respond);
    page.on('request', self.watchRedirects);
    await page.route(self.covers, (route) => self.take(route));
    return self;
  }

  async catchUp(hasSeenEnough: () => boolean): Promise<void> {
    await this.settle(hasSeenEnough);
  }

  async close(hasSeenEnough: () => boolean): Promise<string[]> {
    try {
      return await this.settle(hasSeenEnough);
    } finally {
      this.page.off('request', this.watchRedirects);
      await this.page.unroute(this.covers).catch(unlessClosed);
    }
  }

  takeEscapes(): string[] {
    return this.escapes.splice(0);
  }

  /** A message inside the page arrives after the requests that the page has begun are on their way. */
  private settle(hasSeenEnough: () => boolean): Promise<string[]> {
    const nextTurn = (): Promise<unknown> =>
      this.page
        .evaluate(
          'new Promise((done) => { const { port1, port2 } = new MessageChannel(); port1.onmessage = () => done(); port2.postMessage(0); })',
        )
        .catch(() => setImmediate());
    return this.queue.settle(nextTurn, hasSeenEnough, () => undefined);
  }

  private readonly watchRedirects = (request: PageRequest): void => {
    const url = new URL(request.url());
    if (!request.redirectedFrom() || !this.covers(url) || this.isPartOfPage(request)) return;
    this.escapes.push(
      `Unchecked request: ${request.method()} ${url.origin}${url.pathname}\n  It follows a redirect, which Playwright sends to the network.`,
    );
  };

  /** Where the API has the page's own origin and no path, the page's files are no part of the contract. */
  private isPartOfPage(request: PageRequest): boolean {
    return this.base.path === '' && request.method() === 'GET' && PARTS_OF_A_PAGE.includes(request.resourceType());
  }

  private async take(route: Route): Promise<void> {
    const request = route.request();
    if (this.isPartOfPage(request)) return route.fallback();
    const target = this.base.targetOf(new URL(request.url()));
    this.queue.end(this.queue.begin(target));
    const { status, headers, body } = await this.queue.judge(async () => {
      const sent = Object.entries({ accept: '*/*', ...(await request.allHeaders()) }).flat();
      const actual = toRequest(request.method(), target, sent, request.postDataBuffer() ?? NO_BYTES);
      return allowingCrossOrigin(actual, await this.respond(actual));
    });
    const joined = mapValues(headers, (values, name) => values.join(/^set-cookie$/i.test(name) ? '\n' : ', '));
    await route.fulfill({ status, headers: joined, body: body && Buffer.from(body.bytes) }).catch(unlessClosed);
  }
}

function unlessClosed(error: unknown): void {
  if (!/closed|disposed/i.test(messageOf(error))) throw error;
}
