export interface Call {
  method?: string;
  path: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Kind {
  /** The part of the nth interaction that says which request it answers. */
  interaction(n: number): { request: object; providerStates?: object[] };
  /** A request for the nth interaction. Where its rules allow, no two salts give the same. */
  call(n: number, salt: number): Call;
}

const regex = (pattern: string): object => ({ matchers: [{ match: 'regex', regex: pattern }] });
const JSON_TYPE = { 'Content-Type': 'application/json' };

export const KINDS: Record<string, Kind> = {
  'an exact path': {
    interaction: (n) => ({ request: { method: 'GET', path: `/products/${n}` } }),
    call: (n) => ({ path: `/products/${n}` }),
  },
  'a regex path and header': {
    interaction: (n) => ({
      request: {
        method: 'GET',
        path: `/accounts/1/report-${n}`,
        headers: { Authorization: 'Bearer a' },
        matchingRules: { path: regex(`/accounts/\\d+/report-${n}`), header: { Authorization: regex('Bearer \\w+') } },
      },
    }),
    call: (n, salt) => ({ path: `/accounts/${salt}/report-${n}`, headers: { Authorization: `Bearer t${salt}` } }),
  },
  'one path, by query, with a rule': {
    interaction: (n) => ({
      request: {
        method: 'GET',
        path: '/search',
        query: { q: [`term-${n}`], page: ['1'] },
        matchingRules: { query: { page: regex('\\d+') } },
      },
    }),
    call: (n, salt) => ({ path: `/search?page=${salt}&q=term-${n}` }),
  },
  'one path, by body, with rules': {
    interaction: (n) => ({
      request: {
        method: 'POST',
        path: '/graphql',
        headers: JSON_TYPE,
        body: { operationName: `Operation${n}`, variables: { id: 1, tags: ['a'] } },
        matchingRules: { body: { '$.variables': { matchers: [{ match: 'type' }] } } },
      },
    }),
    call: (n, salt) => ({
      method: 'POST',
      path: '/graphql',
      headers: JSON_TYPE,
      body: JSON.stringify({ operationName: `Operation${n}`, variables: { id: salt, tags: ['x', `t${salt}`] } }),
    }),
  },
  'one regex path, by state': {
    interaction: (n) => ({
      providerStates: [{ name: `order ${n} exists` }],
      request: { method: 'GET', path: `/orders/${n}`, matchingRules: { path: regex('/orders/\\d+') } },
    }),
    call: (n, salt) => ({ path: `/orders/${salt}`, headers: { 'X-Pact-Provider-State': `order ${n} exists` } }),
  },
};

export function answerOf(kind: string, n: number): object {
  return { kind, n };
}

/** One consumer's share: `count` interactions of each kind, numbered from `first`. */
export function pactWith(first: number, count: number): object {
  const interactions = Object.entries(KINDS).flatMap(([name, kind]) =>
    Array.from({ length: count }, (_, index) => first + index).map((n) => ({
      description: `${name} ${n}`,
      ...kind.interaction(n),
      response: { status: 200, headers: JSON_TYPE, body: answerOf(name, n) },
    })),
  );
  const metadata = { pactSpecification: { version: '3.0.0' } };
  return { consumer: { name: `web-${first}` }, provider: { name: 'shop' }, interactions, metadata };
}
