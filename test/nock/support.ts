import axios from 'axios';
import { ContractError } from 'handfast';
import nock from 'nock';

export const PAYMENTS = 'https://payments.example';

/** Nothing leaves the machine, and the next test file in this process finds Node's http as it was. */
export function confineToLoopback(): void {
  beforeEach(() => {
    if (!nock.isActive()) nock.activate();
    nock.disableNetConnect();
    nock.enableNetConnect(/^127\.0\.0\.1:/);
  });
  afterEach(() => nock.cleanAll());
  afterAll(() => nock.restore());
}

export interface Sent {
  method?: string;
  at?: string;
  headers?: Record<string, string | string[]>;
  body?: string | Buffer | FormData;
}

export interface Seen {
  status: number;
  header(name: string): unknown;
  bytes: Buffer;
}

export type Client = (url: string, sent?: Sent) => Promise<Seen>;

export const clients: Record<'axios' | 'fetch', Client> = {
  async axios(url, { method = 'GET', at = '/', headers, body } = {}) {
    const response = await axios({
      url: url + at,
      method,
      headers,
      data: typeof body === 'string' ? Buffer.from(body) : body,
      responseType: 'arraybuffer',
      validateStatus: null,
    });
    return { status: response.status, header: (name) => response.headers[name], bytes: Buffer.from(response.data) };
  },
  async fetch(url, { method = 'GET', at = '/', headers = {}, body } = {}) {
    const lines = Object.entries(headers).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    const response = await fetch(url + at, { method, headers: lines, body });
    return {
      status: response.status,
      header: (name) => (name === 'set-cookie' ? response.headers.getSetCookie() : response.headers.get(name)),
      bytes: Buffer.from(await response.arrayBuffer()),
    };
  },
};

export const swallowed = (sending: Promise<unknown>): Promise<unknown> => sending.catch(() => undefined);

export async function failureOf(running: Promise<unknown>): Promise<string> {
  const error = await running.then(
    () => new Error('It passed.'),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ContractError);
  return error.message;
}
