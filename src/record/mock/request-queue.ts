/** Event-loop turns in which a request that was begun on this thread reaches a loopback server: connect, accept, read. */
const TURNS_TO_ARRIVE = 4;

export interface Arrival {
  /** Such as `POST /upload`. */
  label: string;
}

/** The requests of one mock, from their first byte to their verdict. */
export class RequestQueue {
  private readonly arriving = new Set<Arrival>();
  private events = 0;
  /** Requests are judged one at a time, so that two cannot take the same interaction. */
  private last: Promise<unknown> = Promise.resolve();
  private breakdown: { error: unknown } | undefined;

  /** A request that never ends is reported as unfinished. */
  begin(label: string): Arrival {
    const arrival = { label };
    this.events += 1;
    this.arriving.add(arrival);
    return arrival;
  }

  end(arrival: Arrival): void {
    this.events += 1;
    this.arriving.delete(arrival);
  }

  /** If there is no verdict to be had, `settle` throws the cause as well. */
  judge<T>(answer: () => Promise<T>): Promise<T> {
    const answering = this.last.then(answer);
    this.last = answering.catch((error: unknown) => (this.breakdown ??= { error }));
    return answering;
  }

  /** Waits until no more arrives, closes, and waits for the last verdicts. Gives the unfinished requests. */
  async settle(nextTurn: () => Promise<unknown>, hasSeenEnough: () => boolean, close: () => void): Promise<string[]> {
    let seen: number;
    do {
      seen = this.events;
      await this.last;
      for (let turn = 0; turn < TURNS_TO_ARRIVE; turn += 1) await nextTurn();
    } while (seen !== this.events && !hasSeenEnough());

    const unfinished = [...this.arriving].map(({ label }) => label);
    close();
    await this.last;
    if (this.breakdown !== undefined) throw this.breakdown.error;
    return unfinished;
  }
}
