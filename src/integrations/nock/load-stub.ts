import type { Pact } from '../../core/pact/model';
import { readPact } from '../../core/pact/read';
import { describeSkipped } from '../../stub/log';
import { Stub } from '../../stub/stub';
import { codedError, HandfastError, invalidOption } from '../../support/errors';
import { readPactFiles, type PactText } from '../../support/files/read-files';
import { isUrl } from '../../support/http-syntax';
import { suggestion } from '../../support/nearest-name';
import { printableLines } from '../../support/text';

/** The stub of one provider, from files, folders and patterns. */
export function loadStub(paths: unknown, wanted: string | undefined): { stub: Stub; provider: string } {
  if (!isListOfText(paths) || paths.length === 0) {
    throw invalidStub('pacts must be a list of pact files, folders or patterns.');
  }
  if (paths.some(isUrl)) {
    throw invalidStub('pacts takes no URLs, because a stub starts at once. Download the pact first.');
  }
  const pacts = readPactFiles(paths).map(readForTests);
  const providers = [...new Set(pacts.map(({ provider }) => provider))];
  if (wanted === undefined && providers.length > 1) {
    throw invalidStub(`These pacts are for several providers (${providers.join(', ')}). Pick one with provider.`);
  }
  const provider = providers.find((name) => name === (wanted ?? name));
  if (provider === undefined) {
    throw invalidStub(`None of these pacts is for the provider "${wanted}". They are for ${providers.join(', ')}.`);
  }
  const stub = new Stub(pacts.filter((pact) => pact.provider === provider));
  if (stub.size === 0) {
    const lines = [`There is no HTTP interaction with ${provider} in ${paths.join(', ')}.`];
    throw codedError('no-interactions', printableLines([...lines, ...describeSkipped(stub.skipped)]));
  }
  return { stub, provider };
}

/** To other tools a request with no body stands for any body. In Handfast's own contracts it has none. */
function readForTests({ text, source }: PactText): Pact {
  const pact = readPact(text, source);
  for (const one of pact.interactions)
    if (one.kind === 'http' && one.recordedAs) one.request.body ??= { bytes: Buffer.alloc(0) };
  return pact;
}

export function checkStates(states: unknown, { stateNames }: Stub, provider: string): string[] {
  if (!isListOfText(states)) throw invalidStub('The states must be names, such as "a product exists".');
  const unknown = states.find((name) => !stateNames.includes(name));
  if (unknown !== undefined) {
    const message = `No HTTP interaction with ${provider} has the state "${unknown}".${suggestion(unknown, stateNames)}`;
    throw codedError('unknown-state', printableLines([message]));
  }
  return [...states];
}

function isListOfText(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

export function invalidStub(message: string): HandfastError {
  return invalidOption(printableLines([message]));
}
