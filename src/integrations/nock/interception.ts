import { setImmediate, setTimeout } from 'node:timers/promises';
import type { ActualRequest, ActualResponse } from '../../core/pact/model';
import { RequestQueue, type Arrival } from '../../record/mock/request-queue';
import type { BaseUrl } from '../../stub/base-url';
import { codedError } from '../../support/errors';
import { keepNockActive, type Activation } from './activation';
import { bypassProxy } from './bypass-proxy';
import { hookInto, type Hook, type NockReply, type WholeRequest } from './nock-hook';
import { fromNock, hasLostBody, toNock } from './translate';
import { watchEscapes, type Escape, type Watch } from './watch-escapes';

export interface InterceptionOptions {
  base: BaseUrl;
  /** Who has the base URL, for the error if another test asks for it too. */
  usedBy: string;
  /** It lasts exactly as long as a test's function, so no hook has reason to switch nock off before it closes. */
  isAroundTest: boolean;
  respond(request: ActualRequest): ActualResponse | Promise<ActualResponse>;
}

const OTHER_NOCK =
  'Another copy of nock took it, such as one left on by an earlier test file. Add afterAll(() => nock.restore()) there.';

const open = new Set<Interception>();

// Fake timers replace the module's functions, so the real ones are kept from the start.
const [afterTimers, afterInput] = [setTimeout, setImmediate];

/** Nock delivers a response through timers of no length, which this one comes after. */
const nextTurn = (): Promise<void> => afterTimers(0).then(() => afterInput());

/** Nock starts a request with `process.nextTick`, which fake timers hold back until their clock is told to run it. */
function runFakeTicks(): void {
  (process.nextTick as { clock?: { runMicrotasks(): void } }).clock?.runMicrotasks();
}

/** Takes all requests below one base URL, and accounts for those that it could not take. */
export class Interception {
  private readonly escapes = new Set<string>();
  private readonly queue = new RequestQueue();
  private readonly arriving: Arrival[] = [];
  /** By label, the requests that were given to nock, and those that it passed on. */
  private readonly diverted = new Map<string, [method: string, url: URL]>();
  private readonly received = new Set<string>();
  /** How many requests reached this copy of nock and none of our interceptors, as when one of the user's took them. */
  private unaccounted = 0;
  private readonly activation: Activation;
  private readonly hook: Hook;
  private readonly watch: Watch;
  private readonly restoreProxy: () => void;

  constructor(private readonly options: InterceptionOptions) {
    const { base } = options;
    const earlier = [...open].find((other) => other.options.base.href === base.href);
    if (earlier !== undefined) {
      throw codedError(
        'base-url-in-use',
        `${base.href} is already intercepted by ${earlier.options.usedBy}, and a request would not say whose it is. ` +
          'Await the end of one before the next starts: tests of one base URL cannot be concurrent or nested.',
      );
    }
    this.activation = keepNockActive();
    try {
      this.hook = hookInto(base, {
        wants: (url) => ownerOf(url) === this,
        consulted: () => {
          this.unaccounted += 1;
          void afterInput().then(runFakeTicks);
        },
        begun: (url) => this.arriving.push(this.queue.begin(this.pathOf(url))),
        ended: (method, url) => this.end(method, url),
        answer: (request) => this.answer(request),
      });
    } catch (error) {
      this.activation.release();
      throw error;
    }
    this.watch = watchEscapes({
      escaped: (escape, method, url) => this.escaped(escape, method, url),
      diverted: (method, url) => {
        if (ownerOf(url) === this) this.diverted.set(this.labelOf(method, url), [method, url]);
      },
    });
    this.restoreProxy = bypassProxy(base);
    open.add(this);
  }

  get base(): BaseUrl {
    return this.options.base;
  }

  /** Gives the requests whose body did not arrive. */
  close(hasSeenEnough: () => boolean): Promise<string[]> {
    const mayGiveUp = (): boolean => this.escapes.size > 0 || hasSeenEnough();
    return this.queue.settle(nextTurn, mayGiveUp, () => this.shut());
  }

  /** Waits for the verdicts on what has been sent, and stays open. */
  async catchUp(hasSeenEnough: () => boolean): Promise<void> {
    await this.queue.settle(nextTurn, hasSeenEnough, () => undefined);
  }

  /** Explanations of the requests that went unchecked since this was last called. */
  takeEscapes(): string[] {
    const escapes = [...this.escapes];
    this.escapes.clear();
    return escapes;
  }

  private shut(): void {
    for (const [label, [method, url]] of this.diverted) {
      // After cleanAll(), the user's new interceptors may answer, and any other request has been noted.
      if (
        !this.received.has(label) &&
        this.unaccounted <= 0 &&
        (this.activation.wasInterrupted() || !this.hook.wasCleaned())
      ) {
        this.note(method, url, OTHER_NOCK);
      }
    }
    const unwatched = `so requests to ${this.base.href} may have gone to the network.`;
    if (this.options.isAroundTest && this.activation.wasInterrupted()) {
      this.escapes.add(`nock.restore() was called during the test, ${unwatched}`);
    } else if (this.hook.wasCleaned() && this.watch.wasUnsubscribed()) {
      this.escapes.add(`nock.cleanAll() was called and the listeners of nock.emitter were removed, ${unwatched}`);
    }
    open.delete(this);
    this.restoreProxy();
    this.watch.stop();
    this.hook.remove();
    this.activation.release();
  }

  private labelOf(method: string, url: URL): string {
    return `${method} ${this.base.targetOf(url)}`;
  }

  private pathOf(url: URL): string {
    return this.base.targetOf(url).replace(/\?.*/s, '');
  }

  private end(method: string, url: URL): void {
    this.received.add(this.labelOf(method, url));
    this.unaccounted -= 1;
    const label = this.pathOf(url);
    const index = this.arriving.findIndex((arrival) => arrival.label === label);
    const [arrival = { label }] = index === -1 ? [] : this.arriving.splice(index, 1);
    this.queue.end(arrival);
  }

  private answer(request: WholeRequest): Promise<NockReply> {
    const { method, url } = request;
    if (hasLostBody(request)) this.note(method, url, 'It has a body, which nock drops from such a request.');
    const answer = this.options.respond(fromNock(request, this.base.targetOf(url)));
    return this.queue.judge(async () => toNock(await answer, method));
  }

  private escaped(escape: Escape, method: string, url: URL): Error | undefined {
    const owner = ownerOf(url);
    if (url.origin !== this.base.origin || (owner !== undefined && owner !== this)) return undefined;
    const causes: Record<Escape, string> = {
      unmatched:
        owner === undefined
          ? `It is not below the base URL ${this.base.href}.`
          : 'nock.cleanAll() had removed the interceptor. Start a stub after that call, such as in beforeEach.',
      unseen: this.activation.wasInterrupted()
        ? 'nock.restore() had switched nock off, so it was on its way to the network.'
        : 'It went around nock, towards the network. nock does not see undici, nor a fetch or http.request that was saved before nock was switched on.',
      'double-slash': 'Its path starts with two slashes, which nock takes for another host.',
    };
    return codedError('not-intercepted', this.note(method, url, causes[escape]));
  }

  private note(method: string, { origin, pathname }: URL, cause: string): string {
    const explanation = `Unchecked request: ${method} ${origin}${pathname}\n  ${cause}`;
    this.escapes.add(explanation);
    return explanation;
  }
}

/** Where one base URL lies below another, the longer one has the request. */
function ownerOf(url: URL): Interception | undefined {
  return [...open].filter(({ base }) => base.covers(url)).sort((a, b) => b.base.path.length - a.base.path.length)[0];
}
