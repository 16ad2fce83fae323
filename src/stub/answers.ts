/** "Answer this request from these pacts", for nock, msw and Playwright alike. It runs in a browser too. */
import type { ActualRequest, ActualResponse, Pact } from '../core/pact/model';
import { readPact } from '../core/pact/read';
import { fromText, NO_BYTES } from '../support/bytes';
import { codedError, HandfastError, invalidOption } from '../support/errors';
import { isUrl } from '../support/http-syntax';
import { isObject } from '../support/json';
import { suggestion } from '../support/nearest-name';
import { printableLines } from '../support/text';
import { BaseUrl } from './base-url';
import { describeMiss, describeSkipped } from './log';
import { Stub } from './stub';

export interface PactStubOptions {
  /** Parsed pacts or, outside a browser, files, folders and patterns. */
  pacts: readonly (string | object)[];
  /** Where the client sends its requests. The paths in the pacts start here. */
  baseUrl: string;
  /** The provider states whose interactions are served, beside those that have none. Default: any state. */
  states?: readonly string[];
  /** Needed when the pacts are for several. */
  provider?: string;
}

export const NOT_IN_CONTRACT: ActualResponse = {
  status: 500,
  headers: { 'Content-Type': ['application/json'] },
  body: {
    bytes: fromText(
      JSON.stringify({ error: 'Handfast: this request is not in the contract. The test will say how it differs.' }),
    ),
  },
};

type ReadFiles = (paths: string[]) => { text: string; source: string }[];

export class PactAnswers {
  readonly base: BaseUrl;
  readonly provider: string;
  /** An explanation, in lines, of each request that was outside the contract. Whoever reports one takes it out. */
  readonly misses: string[][] = [];
  private readonly stub: Stub;
  private states: string[] = [];

  constructor(options: PactStubOptions, readFiles?: ReadFiles) {
    const { pacts, baseUrl, states = [], provider, ...others } = { ...options };
    const [unknown] = Object.keys(others);
    if (unknown !== undefined)
      throw invalidStub(`A stub takes pacts, baseUrl, states and provider, but not "${unknown}".`);
    this.base = new BaseUrl(baseUrl);
    const all = readPacts(pacts, readFiles);
    this.provider = chooseProvider(all, provider);
    this.stub = new Stub(all.filter((pact) => pact.provider === this.provider));
    if (this.stub.size === 0) {
      const where = pacts.map((pact) => (typeof pact === 'string' ? pact : 'the pact')).join(', ');
      throw codedError(
        'no-interactions',
        printableLines([
          `There is no HTTP interaction with ${this.provider} in ${where}.`,
          ...describeSkipped(this.stub.skipped),
        ]),
      );
    }
    this.useStates(states);
  }

  useStates(states: unknown): void {
    if (!Array.isArray(states) || !states.every((name) => typeof name === 'string'))
      throw invalidStub('The states must be names, such as "a product exists".');
    const { stateNames } = this.stub;
    const unknown = states.find((name) => !stateNames.includes(name));
    if (unknown !== undefined)
      throw codedError(
        'unknown-state',
        printableLines([
          `No HTTP interaction with ${this.provider} has the state "${unknown}".${suggestion(unknown, stateNames)}`,
        ]),
      );
    this.states = [...states];
  }

  answer(request: ActualRequest): ActualResponse {
    const choice = this.stub.choose(request, this.states);
    if (choice.kind === 'match') return choice.response(this.base.href);
    this.misses.push(describeMiss(request, this.states, choice));
    return NOT_IN_CONTRACT;
  }
}

function readPacts(given: unknown, readFiles: ReadFiles | undefined): Pact[] {
  if (!Array.isArray(given) || given.length === 0 || !given.every((one) => typeof one === 'string' || isObject(one)))
    throw invalidStub('pacts must be a list of pact files, folders, patterns or parsed pacts.');
  const paths = given.filter((one) => typeof one === 'string');
  if (paths.some(isUrl))
    throw invalidStub('pacts takes no URLs, because a stub starts at once. Download the pact first.');
  if (paths.length > 0 && readFiles === undefined)
    throw invalidStub('A browser cannot read files. Import each pact as JSON, and pass that.');
  const parsed = given.flatMap((one, index) =>
    typeof one === 'string' ? [] : { text: JSON.stringify(one), source: `pacts[${index}]` },
  );
  return [...(paths.length > 0 ? (readFiles?.(paths) ?? []) : []), ...parsed].map(({ text, source }) => {
    const pact = readPact(text, source);
    // To other tools a request with no body stands for any body. In Handfast's own contracts it has none.
    for (const one of pact.interactions)
      if (one.kind === 'http' && one.recordedAs) one.request.body ??= { bytes: NO_BYTES };
    return pact;
  });
}

function chooseProvider(pacts: Pact[], wanted: string | undefined): string {
  const providers = [...new Set(pacts.map(({ provider }) => provider))];
  if (wanted === undefined && providers.length > 1)
    throw invalidStub(`These pacts are for several providers (${providers.join(', ')}). Pick one with provider.`);
  const provider = providers.find((name) => name === (wanted ?? name));
  if (provider !== undefined) return provider;
  throw invalidStub(`None of these pacts is for the provider "${wanted}". They are for ${providers.join(', ')}.`);
}

export function invalidStub(message: string): HandfastError {
  return invalidOption(printableLines([message]));
}
