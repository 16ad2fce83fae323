import { setImmediate, setTimeout } from 'node:timers/promises';
import { RequestQueue } from '../../record/mock/request-queue';

// Fake timers replace the module's functions, so the real ones are kept from the start.
const [afterTimers, afterInput] = [setTimeout, setImmediate];

/** Follows the requests that a handler is answering, so that a test ends only when each has its verdict. */
export class PendingRequests {
  private readonly queue = new RequestQueue();

  readonly around = (label: string, exchange: () => Promise<Response>): Promise<Response> => {
    const arrival = this.queue.begin(label);
    return exchange().finally(() => this.queue.end(arrival));
  };

  judge<T>(answer: () => Promise<T>): Promise<T> {
    return this.queue.judge(answer);
  }

  /** Gives those whose body did not arrive. */
  settle(hasSeenEnough: () => boolean): Promise<string[]> {
    return this.queue.settle(
      () => afterTimers(0).then(() => afterInput()),
      hasSeenEnough,
      () => undefined,
    );
  }
}
