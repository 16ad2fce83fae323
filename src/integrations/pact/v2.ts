/* eslint-disable @typescript-eslint/unbound-method -- methods are passed only to mark where a stack trace starts */
import { CallSite, pointingAtCaller } from '../../record/call-site';
import { SharedMock } from '../../record/mock/shared-mock';
import { bytesIn } from './builders';
import { interactionToInteractionObject, type Interaction, type InteractionObject } from './interaction';
import { asTemplate, destinationOf, stateOf, toPlan, type Destination } from './translate';
import type { PactfileWriteMode, PactV2Options, PactV2OptionsComplete } from './types';

export interface Pacticipant {
  name: string;
}

export interface PactDetails {
  consumer?: Pacticipant;
  provider?: Pacticipant;
  pactfile_write_mode: PactfileWriteMode;
}

export interface MockService {
  baseUrl: string;
  pactDetails: PactDetails;
}

export class PactV2 {
  static defaults: PactV2Options = {
    consumer: '',
    provider: '',
    cors: false,
    dir: 'pacts',
    host: '127.0.0.1',
    logLevel: 'info',
    pactfileWriteMode: 'merge',
    port: 0,
    spec: 2,
    ssl: false,
  };

  static createOptionsWithDefaults(options: PactV2Options): PactV2OptionsComplete {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    return { ...PactV2.defaults, ...Object.fromEntries(given) } as PactV2OptionsComplete;
  }

  opts: PactV2OptionsComplete;
  /** Its `baseUrl` is known after `setup()`. */
  mockService: MockService;
  private readonly destination: Destination;
  private readonly mock: SharedMock;

  constructor(options: PactV2Options) {
    this.opts = PactV2.createOptionsWithDefaults(options);
    const { consumer, provider, port, host, ssl, sslcert, sslkey, pactfileWriteMode = 'merge' } = this.opts;
    this.destination = destinationOf(this.opts, options.spec, 2);
    const tls = ssl && sslcert && sslkey ? { cert: bytesIn(sslcert), key: bytesIn(sslkey) } : ssl;
    this.mock = new SharedMock(this.destination, { port: Number(port), host, tls });
    const parties = { consumer: { name: consumer }, provider: { name: provider } };
    this.mockService = { baseUrl: '', pactDetails: { ...parties, pactfile_write_mode: pactfileWriteMode } };
  }

  async setup(): Promise<PactV2OptionsComplete> {
    const { url, port } = await this.mock.start();
    [this.mockService.baseUrl, this.opts.port] = [url, port];
    return this.opts;
  }

  addInteraction(interaction: InteractionObject | Interaction): Promise<string> {
    const plan = pointingAtCaller(this.addInteraction, () => {
      const { state, uponReceiving, withRequest, willRespondWith } =
        'json' in interaction ? interactionToInteractionObject(interaction.json()) : interaction;
      const parts = asTemplate({ request: withRequest, response: willRespondWith });
      return toPlan({ description: uponReceiving, states: state ? [stateOf(state)] : [], ...parts }, this.destination);
    });
    return this.mock.add(plan, new CallSite(this.addInteraction)).then(() => '');
  }

  /** A failure is thrown at once, as in pact-js, so that a hook that does not wait for this fails all the same. */
  verify(): Promise<string> {
    const failure = this.mock.conclude();
    if (failure) throw new CallSite(this.verify).claim(failure);
    return this.mock.released().then(() => '');
  }

  /** Interactions that no `verify()` has judged go into the pact if they were kept to. */
  async finalize(): Promise<void> {
    this.mock.conclude();
    await this.mock.stop();
  }

  /** It has nothing to do, because `verify()` writes. */
  writePact(): Promise<string> {
    return Promise.resolve('');
  }

  removeInteractions(): Promise<string> {
    this.mock.discard();
    return this.mock.released().then(() => '');
  }
}
