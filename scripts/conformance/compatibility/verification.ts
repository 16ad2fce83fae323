import { withMetadata, type StateHandlers, type VerificationReport, type VerifyOptions } from 'handfast';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import type { Broker } from '../../../src/broker/broker';
import { openBroker } from '../../../src/broker/open-broker';
import { mapValues, type JsonObject } from '../../../src/support/json';
import { verifyTexts } from '../verifier/run-verification';
import { pactText } from './pact-json';
import { headersOf, onTheWire, type Exchange, type Part } from './parts';
import { earlier, type World } from './world';

export interface State {
  name: string;
  params?: JsonObject;
}

/** Something that the verifier did to the provider. `ask` is a request, or the call of a producer. */
export interface Call {
  action: 'setup' | 'ask' | 'teardown';
  state?: string;
  params?: unknown;
  headers?: IncomingHttpHeaders;
}

const PROVIDER = 'provider';

/** A provider, the pacts that it is to keep, and one run of the verifier. */
export class Verification {
  readonly exchanges: Exchange[] = [];
  readonly messages: Record<string, Part> = {};
  readonly options: VerifyOptions = { provider: PROVIDER };
  readonly calls: Call[] = [];
  callback: 'none' | 'works' | 'fails' = 'none';
  /** One interaction each. */
  pactCount = 0;
  private readonly files: string[] = [];
  private readonly stateNames: string[] = [];
  private broker?: Broker;
  private finished?: VerificationReport;

  constructor(private readonly world: World) {}

  get report(): VerificationReport {
    return earlier(this.finished, 'verification');
  }

  addFile(interaction: JsonObject, states: State[] = []): void {
    const { version } = this.world;
    const [first] = states;
    const given: JsonObject =
      version < 3 ? { providerState: first?.name ?? null } : { providerStates: states.map((state) => ({ ...state })) };
    this.pactCount += 1;
    this.stateNames.push(...states.map(({ name }) => name));
    this.files.push(pactText(`consumer ${this.pactCount}`, PROVIDER, { ...interaction, ...(first && given) }, version));
  }

  async publish(consumer: string, interaction: JsonObject): Promise<void> {
    const database = join(this.world.folder, 'broker.db');
    if (this.broker === undefined) {
      this.broker = await openBroker({ database }, { create: true });
      this.world.cleanUps.push(() => this.broker?.close());
    }
    const text = pactText(consumer, PROVIDER, interaction, this.world.version);
    await this.broker.publish({ version: '1', branch: 'main', pacts: [{ source: consumer, text }] });
    this.pactCount += 1;
    Object.assign(this.options, { broker: { database }, providerVersion: '1' });
  }

  /** What the gate knows of the consumer's pact: `passed` or `failed`, or nothing without a result. */
  async publishedFor(consumer: string): Promise<string[]> {
    const question = { selectors: [{ application: consumer, version: '1' }], ignore: [], target: {} };
    const { rows } = await earlier(this.broker, 'broker').askGate(question);
    earlier(rows[0], `pact of ${consumer} in the broker`);
    return rows.map(({ status }) => status).filter((status) => status === 'passed' || status === 'failed');
  }

  async run(): Promise<void> {
    const messages = mapValues(this.messages, ({ bytes, contentType, metadata }) => () => {
      this.calls.push({ action: 'ask' });
      return withMetadata(bytes, { contentType, ...metadata });
    });
    const provider = this.exchanges.length > 0 ? { app: this.app } : { messages };
    this.finished = await verifyTexts(this.files, { ...this.options, ...provider, ...(await this.stateOptions()) });
  }

  private readonly app: RequestListener = ({ method, url, headers }, outgoing) => {
    this.calls.push({ action: 'ask', headers });
    const { response } =
      this.exchanges.find(({ request }) => request.method === method && onTheWire(request).target === url) ?? {};
    if (response === undefined) outgoing.writeHead(404).end();
    else outgoing.writeHead(response.status, headersOf(response).flat()).end(response.bytes);
  };

  /** Handlers go by name, so only a states URL can hear of an interaction that has no state. */
  private async stateOptions(): Promise<VerifyOptions> {
    if (this.callback === 'none') return {};
    if (this.stateNames.length === 0) return { providerStatesSetupUrl: await this.serveStates() };
    const handlerOf = (state: string): StateHandlers[string] => ({
      setup: (params: unknown) => {
        this.calls.push({ action: 'setup', state, params });
        if (this.callback === 'fails') throw new Error('The state cannot be set up.');
      },
      teardown: (params: unknown) => void this.calls.push({ action: 'teardown', state, params }),
    });
    return { states: Object.fromEntries(this.stateNames.map((name) => [name, handlerOf(name)])) };
  }

  private async serveStates(): Promise<string> {
    const server = createServer((request, response) => {
      void json(request).then((call) => {
        this.calls.push(call as Call);
        response.writeHead(this.callback === 'fails' ? 500 : 200).end();
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    this.world.cleanUps.push(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }
}
