import { contentHash } from '../../../src/core/pact/content-identity';
import { parseJson, type JsonObject } from '../../../src/support/json';

const hash = (text: string) => contentHash(parseJson(text, 'pact') as JsonObject);
const withSpecification = (metadata: string) => `{"interactions":[],"metadata":${metadata}}`;

test.each([
  ['key order and spaces', '{"interactions":[{"a":1,"b":2}]}', '{ "interactions": [{ "b": 2, "a": 1 }] }'],
  ['interaction order', '{"messages":[{"a":1},{"b":2}]}', '{"messages":[{"b":2},{"a":1}]}'],
  ['names and metadata', '{"interactions":[]}', '{"interactions":[],"consumer":{"name":"x"},"metadata":{"tool":1}}'],
  [
    'where the version is written',
    withSpecification('{"pact-specification":{"version":"2.0.0"}}'),
    withSpecification('{"pactSpecificationVersion":"2.0.0"}'),
  ],
])('content is equal despite %s', (_, one, other) => {
  expect(hash(one)).toBe(hash(other));
});

test.each([
  ['an inner order', '{"interactions":[{"a":[1,2]}]}', '{"interactions":[{"a":[2,1]}]}'],
  ['a duplicate', '{"interactions":[{"a":1}]}', '{"interactions":[{"a":1},{"a":1}]}'],
  ['a big integer', '{"interactions":[{"a":9007199254740992}]}', '{"interactions":[{"a":9007199254740993}]}'],
  ['a __proto__ key', '{"interactions":[{"__proto__":1}]}', '{"interactions":[{"__proto__":2}]}'],
  ['messages beside interactions', '{"interactions":[],"messages":[{"a":1}]}', '{"interactions":[],"messages":[]}'],
  ['anything, when there is no list', '{"a":1}', '{"a":2}'],
  [
    'the version text',
    withSpecification('{"pactSpecification":{"version":"3.0"}}'),
    withSpecification('{"pactSpecification":{"version":"3.0.0"}}'),
  ],
])('content differs by %s', (_, one, other) => {
  expect(hash(one)).not.toBe(hash(other));
});
