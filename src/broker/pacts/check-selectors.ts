import { checkName } from '../../core/gate/names';
import { codedError } from '../../support/errors';
import { isObject, own } from '../../support/json';
import { suggestion } from '../../support/nearest-name';
import type { ConsumerVersionSelector } from './verification';

type Key = keyof ConsumerVersionSelector;

interface ValueRule {
  expected: string;
  accepts: (value: unknown) => boolean;
}

const NAME: ValueRule = { expected: 'a string', accepts: (value) => typeof value === 'string' };
const TRUE: ValueRule = { expected: 'true, or left out', accepts: (value) => value === true };

const VALUES: Record<Key, ValueRule> = {
  consumer: NAME,
  consumerVersion: NAME,
  mainBranch: TRUE,
  matchingBranch: TRUE,
  branch: { expected: 'a string or true', accepts: (value) => typeof value === 'string' || value === true },
  fallbackBranch: NAME,
  tag: NAME,
  fallbackTag: NAME,
  latest: { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  deployed: TRUE,
  released: TRUE,
  deployedOrReleased: TRUE,
  environment: NAME,
};

/** Each key that picks versions, with the keys that may go with it besides `consumer`. The first one found leads. */
const COMPANIONS: [Key, Key[]][] = [
  ['consumerVersion', []],
  ['mainBranch', ['latest']],
  ['matchingBranch', []],
  ['branch', ['latest', 'fallbackBranch']],
  ['tag', ['latest', 'fallbackTag']],
  ['deployed', ['environment']],
  ['released', ['environment']],
  ['deployedOrReleased', ['environment']],
  ['environment', []],
  ['latest', []],
];

/** Selectors come from users as JSON, and one that was half understood would verify the wrong pacts. */
export function checkSelectors(selectors: unknown, providerBranch: string | undefined): ConsumerVersionSelector[] {
  if (!Array.isArray(selectors)) throw codedError('invalid-selector', 'The selectors must be a list.');
  return selectors.map(withUsualKeys).map((selector, index) => {
    const label = `Consumer version selector ${index + 1}`;
    const cause = errorInValues(selector, label) ?? errorInMeaning(selector as ConsumerVersionSelector, providerBranch);
    if (cause !== undefined) throw codedError('invalid-selector', `${label}: ${cause}`);
    return selector as ConsumerVersionSelector;
  });
}

/** Older clients say `pacticipant`, `version` and `all`. */
function withUsualKeys(selector: unknown): unknown {
  if (!isObject(selector)) return selector;
  const { pacticipant, version, all, ...usual } = selector;
  return {
    ...(pacticipant !== undefined && { consumer: pacticipant }),
    ...(version !== undefined && { consumerVersion: version }),
    // Beside a tag it is the opposite of `latest`, and beside anything else it says nothing.
    ...(typeof all === 'boolean' ? 'tag' in usual && { latest: !all } : all !== undefined && { latest: all }),
    ...usual,
  };
}

function errorInValues(selector: unknown, label: string): string | undefined {
  if (!isObject(selector)) return 'it must be an object, such as {"mainBranch":true}.';
  for (const [key, value] of Object.entries(selector)) {
    const rule = own<ValueRule>(VALUES, key);
    if (rule === undefined) return `"${key}" is not a selector key.${suggestion(key, Object.keys(VALUES))}`;
    if (value !== undefined && !rule.accepts(value)) return `"${key}" must be ${rule.expected}.`;
    if (typeof value === 'string') checkName(value, `${label}: "${key}"`);
  }
  return undefined;
}

function errorInMeaning(selector: ConsumerVersionSelector, providerBranch: string | undefined): string | undefined {
  const has = (key: Key): boolean => selector[key] !== undefined;
  if (has('fallbackTag') && !(has('tag') && selector.latest)) return '"fallbackTag" needs "tag" and "latest": true.';
  if (has('fallbackBranch') && !has('branch')) return '"fallbackBranch" needs "branch".';
  if (has('consumerVersion') && !has('consumer')) return '"consumerVersion" needs "consumer".';

  const found = COMPANIONS.find(([key]) => has(key) && selector[key] !== false);
  if (found === undefined) return 'it picks no versions. Add a key such as "mainBranch" or "deployedOrReleased".';
  const [leader, companions] = found;
  const allowed: string[] = ['consumer', leader, ...companions];
  const stray = Object.entries(selector).find(([key, value]) => value !== undefined && !allowed.includes(key));
  if (stray !== undefined) return `"${leader}" cannot be combined with "${stray[0]}". Use two selectors.`;
  if (selector.latest === false && leader !== 'tag') return `"${leader}" picks a head, so "latest" cannot be false.`;
  if (leader === 'matchingBranch' && !providerBranch) return `"matchingBranch" needs the provider's branch.`;
  return undefined;
}
