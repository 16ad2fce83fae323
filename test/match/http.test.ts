import { matchRequest, requestTree } from '../../src/core/match/request';
import { toRequest } from '../../src/core/pact/model';
import { all, interactionOf, judgeRequest, judgeResponse, regex } from './support';

type Lines = string | string[];

// prettier-ignore
test.each<[name: string, example: Lines, rules: object, good: Lines[], bad: Lines[]]>([
  ['Content-Type', 'a/b; v=1; charset=utf-8', {}, ['A/B;charset="UTF-8";x=2;V=1'], ['a/b; v=1', 'a/c; v=1; charset=utf-8', 'a/b; v=2; charset=utf-8']],
  ['Content-Type', 'a/b; v="1;2,3"', {}, ['a/b;v="1;2,3"'], ['a/b; v=1']],
  ['Content-Type', 'a/b', { 'Content-Type': all(regex('^a/b(;|$)')) }, ['a/b', 'a/b; v=1'], ['a/bc', 'a/bc; v=1', 'xa/b; v=1']],
  ['Content-Type', 'a/b', { 'Content-Type': all(regex('^a/b;?')) }, ['a/b'], ['a/b; v=1']],
  ['Accept', 'a/b', { Accept: all(regex('.*a/b.*')) }, ['c/d, a/b, */*'], ['c/d']],
  ['Vary', 'a,b', {}, ['a, b', ['a', 'b']], ['b, a', 'a', 'A, b']],
  ['Date', ['Mon', '01 Jan'], { Date: all(regex('\\w+, \\d+ \\w+')) }, ['Tue, 02 Feb'], ['Tue']],
  ['Allow', ['GET', 'PUT'], { allow: all(regex('[A-Z]+')) }, ['HEAD', 'PUT, GET, HEAD'], ['GET, put']],
  ['Allow', 'GET', { Allow: all({ match: 'eachValue', rules: [regex('[A-Z]+')] }) }, ['PUT, HEAD'], ['PUT, 1']],
  ['X-N', '1', { "$['x-n'][0]": all('integer') }, ['-22'], ['1.5', '', ['1', '2']]],
  ['X-N', '1.5', { 'X-N': all('number') }, ['1e3'], ['NaN', 'Infinity', '0x1']],
  ['X-Name', 'é', { 'X-Name': all(regex('[éü]')) }, ['ü', Buffer.from('ü').toString('latin1')], ['u']],
  ['Cookie', 'a=1; b=2', {}, ['b="2"; c=3; a=1', ['a=1', 'b=2']], ['a=1', 'a=1; b=3', 'A=1; b=2']],
  ['Set-Cookie', ['a=1; HttpOnly', 'b=2'], {}, [['b=2; Path=/', 'c=3', 'a=1; secure; httponly']], [['a=1', 'b=2'], ['a=1; HttpOnly']]],
  ['Set-Cookie', 'sid=1', { 'Set-Cookie': all(regex('sid=\\d')) }, [['lb=9', 'sid=7']], [['lb=9', 'sid=x']]],
  ['Set-Cookie', 'sid=1', { 'Set-Cookie': all('type') }, ['sid=other'], ['lb=9']],
])('the header %s: %j under %j', (name, example, header, good, bad) => {
  for (const judge of [judgeResponse, judgeRequest]) {
    const passes = (lines: Lines) =>
      judge({ headers: { [name]: example }, matchingRules: { header } }, { headers: { [name]: lines } }).mismatches.length === 0;
    expect([...good, ...bad, []].filter(passes)).toEqual(good);
  }
});

// prettier-ignore
test.each<[request: object, good: string[], bad: string[]]>([
  [{ path: '/a@b/é' }, ['/a%40b/%c3%a9'], ['/a@b/e', '/a@b%2F%C3%A9']],
  [{ path: '/c/köln', matchingRules: { path: all(regex('/c/[a-zäöü]+')) } }, ['/c/l%C3%BCbeck'], ['/c/a%20b', '/c%2Fk']],
  [{ path: '/a%20b/1', matchingRules: { path: all(regex('/a%20b/\\d')) } }, ['/a%20b/2'], ['/a%20b/x']],
  [{ path: '' }, [''], ['/']],
  [{ query: 'a=1&a=2' }, ['/?a=1&a=2'], ['/?a=2&a=1', '/?a=1', '/?a=1&a=2&b=1', '/']],
  [{ query: { id: ['1'] }, matchingRules: { query: { '$.id[0]': all(regex('\\d')) } } }, ['/?id=5'], ['/?id=x', '/?id=5&id=5']],
  [{ query: { id: ['1'] }, matchingRules: { query: { id: all(regex('\\d')) } } }, ['/?id=5&id=6'], ['/?id=5&id=x', '/']],
  [{ query: { 'a.b[]': ['1'] }, matchingRules: { query: { 'a.b[]': all({ min: 2 }) } } }, ['/?a.b[]=x&a.b[]=y'], ['/?a.b[]=x']],
  [{ query: 'f=a&f=1', matchingRules: { '$.query.f[0]': regex('[a-z]'), '$.query.f[1]': regex('\\d') } }, ['/?f=b&f=2'], ['/?f=2&f=2', '/?f=b&f=b']],
  [{ query: 'a=1', matchingRules: { '$.query': regex('a=\\d') } }, ['/?a=2'], ['/?a=x', '/']],
])('the request %j', (request, good, bad) => {
  expect([...good, ...bad].filter((target) => judgeRequest(request, { target }).mismatches.length === 0)).toEqual(good);
});

test.each([
  ['success', [200, 299], [199, 300, 0]],
  [[404, 410], [404, 410], [405]],
])('the statuses %j', (status, good, bad) => {
  const response = { status: good[0], matchingRules: { status: all({ match: 'statusCode', status }) } };
  expect([...good, ...bad].filter((sent) => judgeResponse(response, { status: sent }).mismatches.length === 0)).toEqual(
    good,
  );
});

test('only a request may repeat a header whose pattern is for one line', () => {
  const expected = { headers: { 'X-N': '1' }, matchingRules: { header: { 'X-N': all(regex('\\d')) } } };
  const faults = (judge: typeof judgeRequest, lines: Lines) =>
    judge(expected, { headers: { 'X-N': lines } }).mismatches.map(({ actual }) => actual);
  expect(faults(judgeRequest, ['2', '3'])).toEqual([]);
  expect(faults(judgeRequest, ['2', 'x'])).toEqual(['x']);
  expect(faults(judgeRequest, '2, 3')).toEqual(['2, 3']);
  expect(faults(judgeResponse, ['2', '3'])).toEqual(['2, 3']);
});

test.each([
  ['1.0.0', ['b=x+y&a=1', 'b=x%20y&a=1'], ['a=1&b=x+y', 'b=x+y&a=1&', 'b=x+y&a=2']],
  ['1.1.0', ['a=1&b=x+y', 'b=x+y&a=1&'], ['b=x+y&a=2']],
])('the order of a query in a pact of version %s', (version, good, bad) => {
  const tree = requestTree(interactionOf({ request: { query: 'b=x+y&a=1' } }, version).request);
  const passes = (search: string) =>
    matchRequest(tree, { ...toRequest('GET', `/?${search}`, [], Buffer.of()), search }).mismatches.length === 0;
  expect([...good, ...bad].filter(passes)).toEqual(good);
});
