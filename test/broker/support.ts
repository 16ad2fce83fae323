import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Broker } from '../../src/broker/broker';
import { openBroker } from '../../src/broker/open-broker';
import type { ProviderContract } from '../../src/broker/documents/interface';
import type { VersionDetails } from '../../src/broker/registry/interface';
import type { VerificationResult } from '../../src/broker/pacts/verification';
import type { GateAnswer } from '../../src/core/gate/answer';
import type { GateQuestion } from '../../src/core/gate/question';
import type { PactText } from '../../src/support/files/read-files';
import { startBroker } from '../support/broker-server';
import { DATABASE, newDatabase } from '../support/databases';

/** For `describe.each`, so that one suite holds every broker to the same behaviour. */
export const BROKERS = [DATABASE, 'http'] as const;
export type BrokerKind = (typeof BROKERS)[number];

const folders: string[] = [];
const brokers: Broker[] = [];

afterEach(async () => {
  for (const broker of brokers.splice(0)) await broker.close();
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

export function scratchFile(name = 'broker.db'): string {
  const folder = mkdtempSync(join(tmpdir(), 'handfast-broker-'));
  folders.push(folder);
  return join(folder, name);
}

export function pactOf(consumer: string, provider: string, content = 'A', extra: object = {}): PactText {
  const interactions = [{ description: content, request: { method: 'GET', path: '/' }, response: { status: 200 } }];
  return {
    source: `${consumer}-${provider}.json`,
    text: JSON.stringify({ consumer: { name: consumer }, provider: { name: provider }, interactions, ...extra }),
  };
}

/** With the status 200, it fits each `pactOf`. */
export function documentOf(status = 200, extra: object = {}): string {
  const paths = { '/': { get: { responses: { [status]: { description: 'An answer.' } } } } };
  return JSON.stringify({ openapi: '3.1.0', info: { title: 'A provider', version: '1' }, paths, ...extra }, null, 1);
}

export function refusal(code: string, message: string | RegExp = ''): object {
  const matcher = typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message);
  return expect.objectContaining({ name: 'HandfastError', code, message: matcher });
}

/** An application and one of its versions, as in "web 1". */
type Named = `${string} ${string}`;

function parse(named: Named): { application: string; version: string } {
  const [application = '', version = ''] = named.split(' ');
  return { application, version };
}

/** A real broker, with short words for building its history. */
export class Story {
  private constructor(
    readonly broker: Broker,
    readonly database: string,
    readonly url?: string,
  ) {}

  /** On an empty broker of this kind. `database` is the one behind it. */
  static async on(kind: BrokerKind): Promise<Story> {
    if (kind !== 'http') return Story.begin(await newDatabase(kind));
    const { url, database } = await startBroker({ database: await newDatabase(DATABASE) });
    return new Story(await openBroker({ brokerBaseUrl: url }, { create: true }), database, url);
  }

  static async begin(database = scratchFile()): Promise<Story> {
    const broker = await openBroker({ database }, { create: true });
    brokers.push(broker);
    return new Story(broker, database);
  }

  async publish(consumer: Named, provider: string, content = 'A', details: Partial<VersionDetails> = {}) {
    const { application, version } = parse(consumer);
    return this.broker.publish({ version, pacts: [pactOf(application, provider, content)], ...details });
  }

  async document(provider: Named, text = documentOf(), details: Partial<ProviderContract> = {}) {
    const { application, version } = parse(provider);
    await this.broker.publishProviderContract({ provider: application, version, text, ...details });
  }

  async version(named: Named, details: Partial<VersionDetails> = {}) {
    await this.broker.saveVersion({ ...parse(named), ...details });
  }

  async verify(consumer: Named, provider: Named, success: boolean, result: Partial<VerificationResult> = {}) {
    const { application, version } = parse(provider);
    const selector = { consumer: parse(consumer).application, consumerVersion: parse(consumer).version };
    const [pact] = await this.broker.pactsToVerify({ provider: application, selectors: [selector] });
    if (pact === undefined) throw new Error(`${consumer} has no pact with ${application}`);
    await pact.publishResult({ providerVersion: version, success, interactions: [], ...result });
  }

  async deploy(named: Named, environment = 'production', instance?: string) {
    await this.broker.recordDeployment({ ...parse(named), environment, instance });
  }

  async release(named: Named, environment = 'production') {
    await this.broker.recordRelease({ ...parse(named), environment });
  }

  ask(named: Named, question: Partial<GateQuestion> = {}): Promise<GateAnswer> {
    const defaults = { selectors: [parse(named)], ignore: [], target: { environment: 'production' } };
    return this.broker.askGate({ ...defaults, ...question });
  }
}
