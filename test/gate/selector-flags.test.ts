import { groupSelectorFlags, type SelectorFlag } from '../../src/cli/broker/gate/selector-flags';
import { refusal } from '../broker/support';

function group(line: string) {
  const flags = line.split(' ').map((word) => word.split('='));
  return groupSelectorFlags(flags.map(([name, value]) => ({ name, value }) as SelectorFlag));
}

const web1 = { application: 'web', version: '1' };

test.each([
  ['version=1 pacticipant=web', [web1], []],
  ['ignore=shop pacticipant=web version=1', [web1], [{ application: 'shop' }]],
  ['pacticipant=web ignore=shop latest', [{ application: 'web', latest: true }], [{ application: 'shop' }]],
  ['pacticipant=web version=1 ignore=shop version=9', [web1], [{ application: 'shop', version: '9' }]],
  ['pacticipant=web version=1 pacticipant=shop latest=t', [web1, { application: 'shop', latest: true, tag: 't' }], []],
])('reads %s', (line, selectors, ignore) => {
  expect(group(line)).toEqual({ selectors, ignore });
});

test.each([
  ['version=1 pacticipant=web pacticipant=shop', 'which application --version'],
  ['pacticipant=web pacticipant=shop ignore=bank latest', 'which application --latest'],
  ['pacticipant=web pacticipant=shop version=1 version=2', 'shop is given more than one "version"'],
  ['pacticipant=web main-branch skip-main-branch', 'more than one "mainBranch"'],
  ['pacticipant=web no-main-branch ignore=shop version=1', 'could be about web or the ignored shop'],
  ['pacticipant=web latest=a tag=b', 'more than one "tag"'],
  ['pacticipant=web ignore=shop version=1', 'could be about web or the ignored shop'],
  ['ignore=shop version=1 pacticipant=web', 'could be about web or the ignored shop'],
])('refuses %s', (line, message) => {
  expect(() => group(line)).toThrow(refusal('ambiguous-flags', message));
});
