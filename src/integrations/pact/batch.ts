import { randomUUID } from 'node:crypto';
import { CallSite } from '../../record/call-site';
import { mockServer } from '../../record/mock/server';
import { IS_RECORDING } from '../../record/output/test-log';
import { runTest } from '../../record/run-test';
import { HandfastError } from '../../support/errors';
import { destinationOf, toPlan, type Destination, type HttpDraft } from './translate';
import type { PactV3Options, V3MockServer } from './types';

export type TestFunction<T> = (mockServer: V3MockServer) => Promise<T> | T;

/** The HTTP interactions that one `executeTest` serves. */
export class Batch {
  readonly drafts: HttpDraft[] = [];
  readonly destination: Destination;
  hasRun = false;
  private readonly declaredAt: CallSite[] = [];

  constructor(
    private readonly options: PactV3Options,
    usualSpec: 3 | 4,
  ) {
    // The enum counts from V1 and V1.1.
    this.destination = destinationOf(options, options.spec && options.spec - 1, usualSpec);
  }

  /** A recording checks that every interaction in the source has run, and a hook may declare one for a test to execute. */
  noteDeclaration(site: () => CallSite): void {
    if (IS_RECORDING) this.declaredAt.push(site());
  }

  async execute<T>(test: TestFunction<T>, site: CallSite): Promise<T> {
    this.hasRun = true;
    const { port, host, tls } = this.options;
    const mock = mockServer({ port: Number(port ?? 0), host, tls });
    let plans;
    try {
      plans = this.drafts.map((draft) => toPlan(draft, this.destination));
    } catch (error) {
      throw error instanceof HandfastError ? site.claim(error) : error;
    }
    const run = { ...this.destination, mock, declaredAt: this.declaredAt };
    return runTest(plans, (server) => test({ ...server, id: randomUUID() }), site, run);
  }
}
