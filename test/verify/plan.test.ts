import { readPact } from '../../src/core/pact/read';
import type { LoadedPact } from '../../src/verify/load-pacts';
import type { Filter } from '../../src/verify/options';
import { plan } from '../../src/verify/plan';
import { event, json } from '../messages/support';
import { interaction, pactText, rule } from './support';

const loaded = (consumer: string, ...interactions: object[]) =>
  ({ pact: readPact(pactText(interactions, { consumer, version: '4.0' }), consumer) }) as LoadedPact;

describe('two pacts share a verdict only on the very same interaction', () => {
  const typed = (contentType: string) => ({ body: { content: 'a', contentType } });
  const http = (fields: Record<string, unknown> = {}) => interaction('a', fields);
  const message = (fields: object = {}) => event('a', fields);
  const exchange = (request: object, reply: object) =>
    message({ type: 'Synchronous/Messages', contents: undefined, request, response: [reply] });
  const [one, two] = [{ contents: json(1) }, { contents: json(2) }];
  const loose = { matchingRules: { body: { $: rule({ match: 'type' }) } } };
  const layer = { comments: { handfast: { version: 1 } } };

  test.each([
    ['method', http(), http({ request: { method: 'DELETE' } })],
    ['query', http(), http({ request: { query: { page: ['2'] } } })],
    ['status', http(), http({ response: { status: 201 } })],
    ['header', http(), http({ response: { headers: { ETag: ['1'] } } })],
    ['rule', http(), http({ response: loose })],
    ['schema', http(), http(layer)],
    ['type of body', http({ response: typed('text/plain') }), http({ response: typed('text/csv') })],
    ['place for the body', http({ request: typed('text/plain') }), http({ response: typed('text/plain') })],
    ['message', message(one), message(two)],
    ['metadata', message(), message({ metadata: { topic: 'a' } })],
    ['rule for a message', message(), message(loose)],
    ['schema for a message', message(), message(layer)],
    ['question', exchange(one, one), exchange(two, one)],
    ['reply', exchange(one, one), exchange(one, two)],
  ])('not with another %s', (_, ours, theirs) => {
    const [web, twin, other] = plan([loaded('web', ours), loaded('twin', ours), loaded('other', theirs)]);
    expect(twin.job).toBe(web.job);
    expect(other.job).not.toBe(web.job);
  });
});

describe('a filter', () => {
  const pacts = [
    loaded('web', interaction('a list (empty)'), interaction('an order', { given: ['a user', 'an order'] })),
    loaded('app', interaction('a user', { given: 'a user' })),
  ];

  test.each<[Filter, string[]]>([
    [{ consumers: ['app'] }, ['a user']],
    [{ description: 'a list (empty)' }, ['a list (empty)']],
    [{ description: 'order|user' }, ['an order', 'a user']],
    [{ state: 'a user' }, ['an order', 'a user']],
    [{ state: 'an order' }, ['an order']],
    [{ state: '' }, ['a list (empty)']],
  ])('%j leaves out nothing that it names', (filter, descriptions) => {
    const wanted = plan(pacts, filter).filter(({ job }) => job !== undefined);
    expect(wanted.map((entry) => entry.interaction.description)).toEqual(descriptions);
  });

  test.each<Filter>([{ consumers: ['web', 'ap'] }, { description: 'a cart' }, { state: 'a cart' }])(
    '%j is refused, since it names what is not there',
    (filter) => {
      expect(() => plan(pacts, filter)).toThrow(expect.objectContaining({ code: 'filter-matches-nothing' }));
    },
  );
});
