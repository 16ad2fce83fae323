import { groupSelectorFlags, type SelectorFlag } from '../../src/cli/broker/gate/selector-flags';
import { refusal } from '../broker/support';

function group(line: string) {
  const flags = line.split(' ').map((word) => word.split('='));
  return groupSelectorFlags(flags.map(([name, value]) => ({ name, value }) as SelectorFlag));
}

const web1 = { application: 'web', version: '1' };

test.each([
  ['version=1 app=web', [web1], []],
  ['ignore=shop app=web version=1', [web1], [{ application: 'shop' }]],
  ['app=web ignore=shop latest', [{ application: 'web', latest: true }], [{ application: 'shop' }]],
  ['app=web version=1 ignore=shop version=9', [web1], [{ application: 'shop', version: '9' }]],
  ['app=web version=1 app=shop latest=t', [web1, { application: 'shop', latest: true, tag: 't' }], []],
])('reads %s', (line, selectors, ignore) => {
  expect(group(line)).toEqual({ selectors, ignore });
});

test.each([
  ['version=1 app=web app=shop', 'which application --version'],
  ['app=web app=shop ignore=bank latest', 'which application --latest'],
  ['app=web app=shop version=1 version=2', 'shop is given more than one "version"'],
  ['app=web main-branch skip-main-branch', 'more than one "mainBranch"'],
  ['app=web no-main-branch ignore=shop version=1', 'could be about web or the ignored shop'],
  ['app=web latest=a tag=b', 'more than one "tag"'],
  ['app=web ignore=shop version=1', 'could be about web or the ignored shop'],
  ['ignore=shop version=1 app=web', 'could be about web or the ignored shop'],
])('refuses %s', (line, message) => {
  expect(() => group(line)).toThrow(refusal('ambiguous-flags', message));
});
