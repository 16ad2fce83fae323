/** Turns what a team's own msw handlers answer into interactions. */
import type { ProviderState } from '../../core/pact/model';
import { toMultiMap } from '../../core/pact/model';
import { CallSite, pointingAtCaller } from '../../record/call-site';
import { planOfObserved } from '../../record/observed';
import { recordIfPassing } from '../../record/output/test-log';
import type { PlannedInteraction } from '../../record/plan';
import { checkParties } from '../../record/plan';
import { compileState } from '../../record/template/compile-states';
import { BaseUrl } from '../../stub/base-url';
import { fromFetch } from './handler';
import { PendingRequests } from './pending-requests';
import type { MswServer } from './server';
import { checkServer } from './server';

export interface MswRecorderOptions {
  consumer: string;
  provider: string;
  /** Only what is below it is recorded. */
  baseUrl: string;
}

export interface MswRecorder {
  /** The state that the provider must be in for this test's answers. It holds until `save()`. */
  given(state: string, params?: object): void;
  /** Records the exchanges since the last call. Await it after each test. */
  save(): Promise<void>;
}

interface Events {
  on(name: string, listener: (event: { request: Request; response: Response }) => void): unknown;
}

export function recordFromMsw(server: MswServer, options: MswRecorderOptions): MswRecorder {
  const site = new CallSite(recordFromMsw);
  const [parties, base] = pointingAtCaller(
    recordFromMsw,
    () => (checkServer(server, 'recordFromMsw()'), [checkParties(options), new BaseUrl(options.baseUrl)] as const),
  );
  let states: ProviderState[] = [];
  const plans: Promise<PlannedInteraction>[] = [];
  const requests = new PendingRequests();
  // A handler uses up the body, so it is copied before any has run.
  const copies = new WeakMap<Request, Request>();
  const events = server.events as Events;
  events.on(
    'request:start',
    ({ request }) => base.covers(new URL(request.url)) && copies.set(request, request.clone()),
  );
  events.on('response:mocked', ({ request, response }) => {
    const copy = copies.get(request);
    if (copy === undefined || response.type === 'error' || request.method === 'OPTIONS') return;
    const [answer, given] = [response.clone(), states];
    const plan = (async () =>
      planOfObserved(await fromFetch(copy, base), {
        status: answer.status,
        headers: toMultiMap(answer.headers),
        body: { bytes: new Uint8Array(await answer.arrayBuffer()) },
      }))().then((found) => ({ ...parties, ...found, states: given }));
    // `save` reports it.
    plan.catch(() => undefined);
    plans.push(plan);
  });
  return {
    given(state, params) {
      states = [...states, compileState(state, params, undefined)];
    },
    async save() {
      await requests.settle(() => true);
      states = [];
      const found = await Promise.all(plans.splice(0));
      if (found.length > 0) await recordIfPassing([site], found, () => undefined);
    },
  };
}
