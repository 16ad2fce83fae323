import { listen } from '../../../broker/server/listen';
import type { Pact } from '../../../core/pact/model';
import { describeSkipped } from '../../../stub/log';
import { Stub } from '../../../stub/stub';
import { codedError } from '../../../support/errors';
import { suggestion } from '../../../support/nearest-name';
import { plural } from '../../../support/text';
import { DEFAULTS, type StubFlags } from './flags';
import { Responder, type Log } from './responder';
import { openSources } from './sources';

const GRACE_MS = 2000;

export async function startStub(
  named: string[],
  given: StubFlags,
  log: Log,
): Promise<{ url: string; stop(): Promise<void> }> {
  const flags = { ...DEFAULTS, ...given };
  const sources = await openSources(named, flags);
  const load = (): Stub => {
    const stub = new Stub(sources.pacts());
    log(...describeSkipped(stub.skipped));
    return stub;
  };
  const first = load();
  checkStart(first, flags);

  let responder = new Responder(first, flags, log);
  const listener = await listen((request, response) => void responder.respond(request, response), flags);
  log(summaryOf(first, sources.pacts()));
  sources.watcher.watch((news) => {
    const stub = load();
    responder = new Responder(stub, flags, log);
    log(...news, summaryOf(stub, sources.pacts()));
  });
  return {
    url: listener.url,
    stop() {
      sources.watcher.close();
      return listener.close(GRACE_MS);
    },
  };
}

function checkStart({ size, stateNames }: Stub, { providerState = [] }: StubFlags): void {
  if (size === 0) throw codedError('no-interactions', 'These pacts have no HTTP interaction to serve.');
  const unknown = providerState.find((name) => !stateNames.includes(name));
  if (unknown === undefined) return;
  throw codedError('unknown-state', `No interaction has the state "${unknown}".${suggestion(unknown, stateNames)}`);
}

function summaryOf({ size }: Stub, pacts: Pact[]): string {
  const providers = [...new Set(pacts.map(({ provider }) => provider))];
  const advice = providers.length > 1 ? ` They are for ${providers.join(', ')}; --provider picks one.` : '';
  return `Serving ${plural(size, 'interaction')} from ${plural(pacts.length, 'pact')}.${advice}`;
}
