import { canonicalJson } from '../../support/json';
import type { CallSite } from '../call-site';
import { describeFailedTest } from '../failed-test';
import { TestRun } from '../output/test-log';
import type { Parties, PlannedInteraction } from '../plan';
import { ContractError } from '../run-test';
import { MockJudge } from './judge';
import { mockServer, urlOf, type MockAddress } from './server';
import type { OpenTransport } from './transport';

/** A mock that keeps its address over many tests, each of which adds interactions and then asks for its verdict. */
export class SharedMock {
  private plans: PlannedInteraction[] = [];
  private judge = new MockJudge(this.plans);
  private runs: TestRun[] = [];
  private opening: Promise<OpenTransport> | undefined;
  private closing: Promise<unknown> | undefined;

  constructor(
    private readonly parties: Parties,
    private readonly address: MockAddress,
  ) {}

  /** A fixed port is held only during a test, because the other test files of a suite have the same one. */
  async start(): Promise<{ url: string; port: number }> {
    const { port } = this.address;
    return port ? { url: urlOf(this.address), port } : this.open();
  }

  async add(plan: PlannedInteraction, site: CallSite): Promise<void> {
    // A hook may add its interaction again before each of several tests that are verified together.
    const earlier = this.plans.findIndex((other) => nameOf(other) === nameOf(plan));
    if (earlier === -1 || requestOf(this.plans[earlier]) !== requestOf(plan)) this.plans.push(plan);
    else this.plans[earlier] = plan;
    this.runs.push(new TestRun([site]));
    await this.open();
  }

  /** Records the interactions, or gives the error that says why not. Either way the next test starts afresh. */
  conclude(): ContractError | undefined {
    const { plans, judge, runs } = this.reset();
    const { refused, unsent } = judge;
    const hasPassed = refused.length + unsent.length === 0;
    for (const [index, run] of runs.entries()) run[hasPassed ? 'pass' : 'fail'](index === 0 ? plans : []);
    return hasPassed ? undefined : new ContractError(describeFailedTest({ ...this.parties, refused, unsent }));
  }

  /** Forgets the interactions, and the requests that came for them. */
  discard(): void {
    for (const run of this.reset().runs) run.pass([]);
  }

  async stop(): Promise<void> {
    this.close();
    await this.closing;
  }

  private reset(): { plans: PlannedInteraction[]; judge: MockJudge; runs: TestRun[] } {
    const { plans, judge, runs } = this;
    this.plans = [];
    this.judge = new MockJudge(this.plans);
    this.runs = [];
    if (this.address.port) this.close();
    return { plans, judge, runs };
  }

  /** Resolves once a fixed port is free for others. */
  async released(): Promise<void> {
    await this.closing;
  }

  private open(): Promise<OpenTransport> {
    const listen = async (): Promise<OpenTransport> =>
      mockServer(this.address).open((request, url) => Promise.resolve(this.judge.answer(request, url)));
    // Many tests do not wait for this, so it listens at once where it can.
    return (this.opening ??= this.closing ? this.closing.then(listen) : listen());
  }

  private close(): void {
    const { opening } = this;
    if (opening === undefined) return;
    this.opening = undefined;
    // A failure to open was reported to the test that opened it.
    const closing = opening.then((transport) => transport.close(() => true)).catch(() => undefined);
    this.closing = closing;
    void closing.then(() => this.closing === closing && (this.closing = undefined));
  }
}

function nameOf({ description, states }: PlannedInteraction): string {
  return JSON.stringify([description, states]);
}

function requestOf(plan: PlannedInteraction | undefined): string {
  const { method = '', path = '', query = {} } = plan?.expected.request ?? {};
  return canonicalJson([method, path, query]);
}
