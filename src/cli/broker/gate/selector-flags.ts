import {
  isBare,
  type GateQuestion,
  type Ignore,
  type VersionConditions,
  type VersionSelector,
} from '../../../core/gate/question';
import { codedError } from '../../../support/errors';

type ConditionName = 'version' | 'latest' | 'tag' | 'branch' | 'main-branch' | 'no-main-branch' | 'skip-main-branch';

/** The flags whose position on the command line says which application they are about. */
export type SelectorFlag = { name: 'app' | 'ignore'; value: string } | { name: ConditionName; value?: string };

/**
 * A condition belongs to the `--app` before it, and a `--version` after `--ignore` to that.
 * With one `--app`, its conditions may stand anywhere. What could be read in two ways is refused.
 */
export function groupSelectorFlags(flags: readonly SelectorFlag[]): Pick<GateQuestion, 'selectors' | 'ignore'> {
  const selectors = flags.flatMap((flag): VersionSelector[] =>
    flag.name === 'app' ? [{ application: flag.value }] : [],
  );
  const ignore: Ignore[] = [];
  const only = selectors.length === 1 ? selectors[0] : undefined;
  const upcoming = [...selectors];
  let named: VersionSelector | undefined;
  let ignored: Ignore | undefined;

  for (const flag of flags) {
    if (flag.name === 'app') {
      named = upcoming.shift();
      ignored = undefined;
    } else if (flag.name === 'ignore') {
      named = undefined;
      ignored = { application: flag.value };
      ignore.push(ignored);
    } else {
      const owner = (flag.name === 'version' ? ignored : undefined) ?? named ?? only;
      if (owner === undefined) refuse(`It is not clear which application --${flag.name} is about.`);
      addConditions(owner, conditionsOf(flag.name, flag.value));
    }
  }

  const bare = selectors.find(isBare);
  const narrowed = ignore.find(({ version }) => version !== undefined);
  if (bare !== undefined && narrowed !== undefined) {
    refuse(`--version ${narrowed.version} could be about ${bare.application} or the ignored ${narrowed.application}.`);
  }
  return { selectors, ignore };
}

function conditionsOf(name: ConditionName, value: string | undefined): VersionConditions {
  if (name.endsWith('main-branch')) return { mainBranch: name === 'main-branch' };
  if (name === 'latest') return value === undefined ? { latest: true } : { latest: true, tag: value };
  return { [name]: value };
}

function addConditions(owner: VersionSelector, conditions: VersionConditions): void {
  const repeated = Object.keys(conditions).find((key) => key in owner);
  if (repeated !== undefined) refuse(`${owner.application} is given more than one "${repeated}".`);
  Object.assign(owner, conditions);
}

function refuse(cause: string): never {
  throw codedError('ambiguous-flags', `${cause} Put each --app's flags directly after it.`);
}
