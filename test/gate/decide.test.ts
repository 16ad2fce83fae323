import { decide } from '../../src/core/gate/decide';
import type { GateFacts, KnownVersion } from '../../src/core/gate/facts';
import { isMainBranchName } from '../../src/core/gate/names';
import type { GateQuestion } from '../../src/core/gate/question';

const [web, shop, bank] = ['web', 'shop', 'bank'].map((application, id) => ({ id, application, number: '1' }));

/** Each provider has one pact, whose content has the provider's id. */
const pactWith = ({ id, application }: KnownVersion) => ({
  consumer: web,
  provider: application,
  contentId: id,
  selectedByDefault: true,
});
const resultOf = ({ id }: KnownVersion, success: boolean) => ({
  contentId: id,
  providerVersionId: id,
  success,
  verifiedAt: '',
  failures: [],
});
const documentOf = ({ id }: KnownVersion, failedOwnTests: boolean) => ({
  providerVersionId: id,
  publishedAt: '',
  failedOwnTests,
});

/** By default web is asked about, and its one provider shop has passed. */
function verdictOn(asked: Partial<GateQuestion>, facts: Partial<GateFacts> = {}) {
  const question = { selectors: [{ application: 'web', version: '1' }], ignore: [], target: {}, ...asked };
  const named = question.selectors.map((selector) => ({
    selector,
    versions: [web, shop].filter(({ application }) => application === selector.application),
  }));
  const usual = { named, counterparts: [shop], pacts: [pactWith(shop)], results: [resultOf(shop, true)] };
  const none = { documents: [], checks: [], histories: [], consumers: [], lookalikes: [], unknownIgnores: [] };
  return decide(question, { ...none, ...usual, ...facts }).deployable;
}

test('a lost version is a no, although the other selectors have theirs', () => {
  const beside = (selector: object) => [
    { application: 'web', version: '1' },
    { application: 'shop', ...selector },
  ];
  expect(verdictOn({ selectors: beside({}) })).toBe(true);
  expect(verdictOn({ selectors: beside({ mayHaveLostVersion: true }) })).toBe(false);
});

test("a version whose own tests failed is a no, although its provider's version of that number has passed", () => {
  expect(verdictOn({}, { documents: [documentOf(web, false)] })).toBe(true);
  expect(verdictOn({}, { documents: [documentOf(web, true)] })).toBe(false);
});

test('ignoring its consumer does not excuse a provider whose own tests failed', () => {
  const question = { selectors: [{ application: 'shop', version: '1' }], ignore: [{ application: 'web' }] };
  expect(verdictOn(question, { counterparts: [web], documents: [documentOf(shop, false)] })).toBe(true);
  expect(verdictOn(question, { counterparts: [web], documents: [documentOf(shop, true)] })).toBe(false);
});

test('a passed replay is not enough while the document has not been compared', () => {
  expect(verdictOn({}, { documents: [documentOf(shop, false)] })).toBeNull();
});

describe('with two providers, of which the newer has passed', () => {
  const facts = { counterparts: [shop, bank], pacts: [shop, bank].map(pactWith), results: [resultOf(bank, true)] };

  test('the other needs a pass too', () => {
    expect(verdictOn({ target: { mainBranch: true } }, facts)).toBeNull();
  });

  test('only ignoring the other excuses it', () => {
    expect(verdictOn({ ignore: [{ application: 'bank' }] }, facts)).toBeNull();
    expect(verdictOn({ ignore: [{ application: 'shop' }] }, facts)).toBe(true);
  });
});

test('master and develop are main branches too, so that the consumers on them are judged', () => {
  expect(['main', 'master', 'develop', 'topic'].filter(isMainBranchName)).toEqual(['main', 'master', 'develop']);
});
