import { parseDocument } from '../../src/support/files/read-document';
import { stringifyJson } from '../../src/support/json';

const doubling = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).join('\n');

test.each([
  ['[no, on, 2025-02-03, 12:30, ~, True, !!str 012]', '["no","on","2025-02-03","12:30",null,true,"012"]'],
  ['[1.0, 1e3, .5, -2., 9007199254740993, 7]', '[1.0,1e3,0.5,-2.0,9007199254740993,7]'],
  ['200: a\ntrue: b\n012: c\n__proto__: d', '{"200":"a","true":"b","012":"c","__proto__":"d"}'],
  ['- &a { x: 1, y: 1 }\n- { y: 2, <<: [*a, { x: 3, z: 3 }], "<<": 4 }', '[{"x":1,"y":1},{"y":2,"<<":4,"x":1,"z":3}]'],
  ['[&a 1, &b [*a], &a 2, *b, *a]', '[1,[1],2,[1],2]'],
  ['---\ra: 1\rb: 2\r---\r', '{"a":1,"b":2}'],
])('reads the YAML %j', (text, json) => {
  expect(stringifyJson(parseDocument(text, 'a.yaml').value)).toBe(json);
});

test.each([
  ['a.json', '{"a": {"a": 1},\n"\\u0061": 2}', 'a.json:2: the key "a" is there twice'],
  ['a.json', '{"a": 1,\n"a": "\\u003A"}', 'a.json:2: the key "a" is there twice'],
  ['a.yaml', '1: a\n"1": b', 'a.yaml:2: the key "1" is there twice'],
  ['a.yaml', 'a: 1\n---\nb: 2', 'a.yaml:2: a second YAML document'],
  ['a.yaml', '# nothing', 'the file is empty'],
  ['a.yaml', 'a:\n\tb: 1', 'a.yaml:2: a tab'],
  ['a.yaml', 'a: !secret b', 'nothing for this tag'],
  ['a.yaml', 'a: !!binary aGk=', 'nothing for this tag'],
  ['a.yaml', '[a]: 1', 'a key must be text'],
  ['a.yaml', 'a: "\\d"', 'single quotes'],
  ['a.yaml', '%YAML 1.1\n---\na: no', 'only YAML 1.2'],
  ['a.yaml', 'a: &a [*a]', 'inside the value'],
  ['a.yaml', 'a:\u00a01\nb: 2', 'a.yaml:1: this line has a no-break space'],
  ['a.yaml', 'a:\n\u00a0\u00a0b: 2', 'a.yaml:2: this line has a no-break space'],
  ['a.yaml', 'a: *b', 'no anchor'],
  ['a.yaml', '<<: 1', 'merges an object'],
  ['a.yaml', `a0: &a0 ${'x'.repeat(9000)}\n${doubling}`, 'the aliases add more than'],
  ['a.yaml', `${'['.repeat(101)}${']'.repeat(101)}`, 'more than 100 levels'],
  ['a.yaml', ' '.repeat(2 ** 24 + 1), 'larger than the limit'],
  ...['012', '+15550100', '0x1F', '.inf', '.nan'].map((text) => ['a.yaml', `a: 1\nb: ${text}`, 'a.yaml:2: YAML reads']),
])('refuses case %# in %s', (name, text, message) => {
  expect(() => parseDocument(text, name)).toThrow(message);
});

test.each([
  ['piped', '{\n"a":\n[1,\n{"b": 2,\n"c": 3}]}'],
  ['piped too', '# note\na:\n  - 1\n  - b: 2\n    c: 3'],
])('finds lines in %s', (name, text) => {
  const { lineOf } = parseDocument(text, name);
  expect([['a'], ['a', 0], ['a', 1, 'c'], ['a', 1, 'absent', 0]].map(lineOf)).toEqual([2, 3, 5, 4]);
});
