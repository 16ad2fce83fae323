import { matchMessage, messageTree } from '../../src/core/match/message';
import { Secrets } from '../../src/core/pact/secrets';
import { all, faultsInBody, judgeResponse, regex } from './support';

type Case = [name: string, example: unknown, rules: object, good: (string | Buffer)[], bad: (string | Buffer)[]];

function holdsOnBothSides(type: string) {
  return (...[, example, rules, good, bad]: Case) => {
    for (const side of ['response', 'request'])
      expect([...good, ...bad].filter((body) => faultsInBody(type, example, rules, body)[side].length === 0)).toEqual(
        good,
      );
  };
}

const NS = '<d xmlns:m="urn:m"><m:i m:id="1">a</m:i></d>';
const inNs = (id: string, text: string) => `<d><i xmlns="urn:m" xmlns:x="urn:m" x:id="${id}">${text}</i></d>`;

// prettier-ignore
test.each<Case>([
  ['prefixes, spacing and the order of kinds are no matter', '<a x="1"><b>t</b><c/></a>', {}, ["\uFEFF<?xml version='1.0'?>\n<a x='1'>\n <c></c><b><![CDATA[t]]></b></a>"], ['<a x="2"><b>t</b><c/></a>', '<a x="1"><b>t</b></a>', '<z/>', '<a x="1"><b>t</b><c/>']],
  ...['m:i', 'i', 'urn:m:i'].map((name): Case => [`a rule names ${name}`, NS, { [`$.d['${name}']['#text']`]: all(regex('[a-z]')), [`$.d['${name}']['@${name}d']`]: all('integer') }, [inNs('-2', 'b')], [inNs('x', 'b'), inNs('2', '9'), '<d><i id="1">a</i></d>']]),
  ['bounds on a parent count its children', '<l><i>1</i></l>', { '$.l': all({ min: 2 }) }, ['<l><i>2</i><i>3</i></l>'], ['<l><i>2</i></l>', '<l><i/><i/><other/></l>']],
  ['bounds on an item count the items', '<l><i n="1"/></l>', { '$.l.i': all({ min: 2, max: 2 }) }, ['<l><i n="2"/><i n="3"/></l>'], ['<l><i n="2"/></l>', '<l><i n="2"/><i/></l>']],
  ['a rule for the second of a name', '<l><i>a</i><i>1</i></l>', { "$.l.i[1]['#text']": all('integer') }, ['<l><i>a</i><i>2</i></l>'], ['<l><i>2</i><i>2</i></l>']],
  ["a rule on an element is about its text", '<p c="EUR">1.5</p>', { '$.p': all('decimal') }, ['<p c="EUR">2.5</p>'], ['<p c="USD">2.5</p>', '<p c="EUR">x</p>']],
  ['no entity of its own is expanded', '<a>x</a>', { $: all('type') }, ['<a>&amp;</a>'], ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>']],
  ['a declared encoding', '<a>é</a>', {}, [Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'), Buffer.from('\uFEFF<a>é</a>', 'utf16le')], ['<a>e</a>']],
])('XML: %s', holdsOnBothSides('application/xml'));

test('XML may be 100 levels deep', () => {
  const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  expect(faultsInBody('text/xml', '<a/>', {}, nested(100))).toEqual({ response: [], request: ['$.a.a'] });
  expect(() => faultsInBody('text/xml', '<a/>', {}, nested(101))).toThrow('more than 100 levels');
});

// prettier-ignore
test.each<Case>([
  ['order and spelling are no matter', 'a=x+y&b=1', {}, ['b=1&a=x%20y'], ['a=x+y', 'a=x+y&b=1&b=1']],
  ['a number is text that reads as one', 'n=1', { '$.n': all('integer') }, ['n=-2'], ['n=x', 'n=']],
  ['a pattern on the whole is about its text', 'a=1', { $: all(regex('a=\\d')) }, ['a=2'], ['a=x']],
])('a form: %s', holdsOnBothSides('application/x-www-form-urlencoded'));

const part = (head: string, content: string) => `--b\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`;
const form = (...parts: string[]) => `${parts.join('')}--b--\r\n`;
const json = (text: string) => part('name="j"\r\nContent-Type: application/json', text);
const file = (name: string, text: string) =>
  part(`name="f"; filename="${name}"\r\nContent-Type: application/pdf`, text);

// prettier-ignore
test.each<Case>([
  ['a part is read by its own type', form(json('{"x":1,"y":2}')), { '$.j.x': all('type') }, [form(json('\uFEFF{"y":2, "x":5}'))], [form(json('{"x":"1","y":2}')), form(json('{"x":1,"y":3}')), form(part('name="k"', '1')), 'x']],
  ['a file has its name and its bytes', form(file('a.pdf', '%PDF-1')), {}, [form(file('a.pdf', '%PDF-1'))], [form(file('b.pdf', '%PDF-1')), form(file('a.pdf', '%PDF-2')), form(file('a.pdf', '%PDF-1'), file('a.pdf', '%PDF-1'))]],
  ['any file of a type', form(file('a.pdf', '%PDF-1')), { '$.f': all({ match: 'contentType', value: 'application/pdf' }) }, [form(file('b.pdf', '%PDF-2'))], [form(file('a.pdf', 'text'))]],
  ['a field is no file', form(part('name="f"', 'x')), {}, [form(part('name="f"', 'x'))], [form(file('a.pdf', 'x'))]],
])('multipart: %s', holdsOnBothSides('multipart/form-data; boundary=b'));

test('a multipart body may have another boundary', () => {
  const body = form(part('name="a"', '1'));
  const faults = faultsInBody(
    'multipart/form-data; boundary=b',
    body,
    {},
    body.replaceAll('--b', '--c'),
    'multipart/form-data; boundary=c',
  );
  expect(faults).toEqual({ response: [], request: [] });
});

const PNG = Buffer.from('89504e470d0a1a0a0000000d', 'hex');

test.each([
  ['image/png', [PNG], ['GIF89a', 'text', Buffer.from([0, 1, 2])]],
  ['text/csv', ['a,b\n1,2'], [PNG, '{"a":1}', '<html></html>']],
  ['application/json', ['[1]'], ['[1', '<a/>']],
  ['application/octet-stream', [PNG, '%PDF-1.4'], ['']],
  ['application/x-protobuf', [Buffer.from([8, 150, 1])], [PNG]],
])('content of the type %s', (type, good, bad) =>
  holdsOnBothSides('application/octet-stream')(
    '',
    'AAEC',
    { $: all({ match: 'contentType', value: type }) },
    good,
    bad,
  ),
);

test.each([
  ['application/problem+json', []],
  ['text/html', ['header.Content-Type']],
])('with no header in the pact, a JSON example and an answer in %s differ at %j', (type, paths) => {
  const { mismatches } = judgeResponse({ body: { a: 1 } }, { headers: { 'content-type': type }, body: '{"a":1}' });
  expect(mismatches.map(({ path }) => path)).toEqual(paths);
});

test('a credential in JSON that is shown as a text is hidden', () => {
  const [found] = judgeResponse({ body: 'OK' }, { body: '{"user":"ann","password":"hunter22"}' }).mismatches;
  const shown = JSON.stringify(new Secrets().hideInMismatch(found));
  expect(shown).toContain('ann');
  expect(shown).not.toContain('hunter22');
});

test('JSON that is too deep in a response cannot be judged', () => {
  expect(() => judgeResponse({ body: [] }, { body: '['.repeat(101) + ']'.repeat(101) })).toThrow(
    'more than 100 levels',
  );
});

test.each([
  ['application/vnd.schemaregistry.v1+json', '\0\0\0\0\x02{"a":1}', []],
  ['application/vnd.schemaregistry.v1+json', '{"a":1}', []],
  ['application/vnd.schemaregistry.v1+json', '\0\0\0\0\x02{"a":2}', ['$.a']],
  ['application/vnd.schemaregistry.v1+json', '\x01\0\0\0\x02{"a":1}', ['$']],
  ['application/json', '\0\0\0\0\x02{"a":1}', ['$']],
])('a message of %s with the contents %j', (contentType, sent, faults) => {
  const messageOf = (text: string) => ({ contents: { bytes: Buffer.from(text), contentType }, metadata: {} });
  const tree = messageTree({ ...messageOf('{"a":1}'), rules: {}, generators: {} });
  expect(matchMessage(tree, messageOf(sent)).mismatches.map(({ path }) => path)).toEqual(faults);
});
