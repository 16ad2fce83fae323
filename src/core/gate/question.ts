import { codedError } from '../../support/errors';
import { checkName, checkOptionalName } from './names';

/** Conditions on an application's versions. All of them apply, and none means every version. */
export interface VersionConditions {
  version?: string;
  tag?: string;
  branch?: string;
  mainBranch?: boolean;
  /** On a branch this is its head. Elsewhere it is the version that was created last. */
  latest?: boolean;
}

export interface VersionSelector extends VersionConditions {
  application: string;
  /** Deployed or released there now. */
  environment?: string;
  /** It came as a bare name, which is also what the official CLI sends when it has dropped a `--version`. */
  mayHaveLostVersion?: boolean;
}

export interface Ignore {
  application: string;
  version?: string;
}

/** Where the named versions are going. At most one of the first three is set. */
export interface Target {
  environment?: string;
  tag?: string;
  mainBranch?: boolean;
  /** Whether only the latest version of each counterpart counts. By default it does when one application is named. */
  latest?: boolean;
}

export const MISSING_PACTS_RULES = ['block', 'warn'] as const;
export type MissingPactsRule = (typeof MISSING_PACTS_RULES)[number];

export interface GateQuestion {
  selectors: VersionSelector[];
  ignore: Ignore[];
  target: Target;
  /** Whether a provider's older versions in a selection block by failing. By default they do with several selectors. */
  olderResultsCount?: boolean;
  /** Only full evidence is a yes. */
  strict?: boolean;
  /** With `warn`, a version without pacts after one that had some is a yes, as on a Pact Broker. */
  missingPacts?: MissingPactsRule;
}

/** Which versions of each counterpart the named versions have to work with. */
export type CounterpartScope = VersionConditions & { environment?: string };

export function checkQuestion({ selectors, ignore, target }: GateQuestion): void {
  if (selectors.length === 0) refuse('Name at least one application.');
  for (const { application, version, tag, branch, latest, environment } of selectors) {
    checkName(application, 'The name of an application');
    checkOptionalName(version, `The version of ${application}`);
    checkOptionalName(tag, `The tag of ${application}`);
    checkOptionalName(branch, `The branch of ${application}`);
    checkOptionalName(environment, `The environment of ${application}`);
    if (environment !== undefined && latest)
      refuse(`Ask about either what ${application} has in an environment or its latest, not both.`);
    if (version !== undefined && latest)
      refuse(`Ask about either a version of ${application} or its latest, not both.`);
  }
  for (const { application, version } of ignore) {
    checkName(application, 'The name of an ignored application');
    checkOptionalName(version, `The ignored version of ${application}`);
    if (selectors.some((selector) => selector.application === application)) {
      refuse(`Cannot ignore ${application}, because the question is about it.`);
    }
  }
  checkOptionalName(target.environment, 'The target environment');
  checkOptionalName(target.tag, 'The target tag');
  if (countTargets(target) > 1) refuse('Give one target only: an environment, a tag or the main branch.');
  if (target.environment !== undefined && target.latest)
    refuse('Every version in an environment counts, so "latest" cannot go with one.');
}

export function refuse(message: string): never {
  throw codedError('invalid-question', message);
}

export function countTargets({ environment, tag, mainBranch }: Target): number {
  return [environment !== undefined, tag !== undefined, mainBranch].filter(Boolean).length;
}

export function namedApplications({ selectors }: GateQuestion): string[] {
  return [...new Set(selectors.map(({ application }) => application))];
}

/** Undefined when the named applications are compared with each other alone. */
export function counterpartScope(question: GateQuestion): CounterpartScope | undefined {
  const isAboutOne = namedApplications(question).length === 1;
  const { environment, tag, mainBranch, latest = isAboutOne } = question.target;
  if (environment !== undefined) return { environment };
  if (tag !== undefined) return { tag, latest };
  if (mainBranch) return { mainBranch, latest };
  // One application compared with nothing would always be a yes.
  return latest || isAboutOne ? { latest: true } : undefined;
}

export function olderResultsCount(question: GateQuestion): boolean {
  return question.olderResultsCount ?? question.selectors.length > 1;
}

/** Whether it has no condition, and so means every version of its application. */
export function isBare({ version, tag, branch, environment, mainBranch, latest }: VersionSelector): boolean {
  return [version, tag, branch, environment].every((value) => value === undefined) && !mainBranch && !latest;
}

/** A list of ignored applications from the environment is shared by all pipelines, so it may name the one that asks. */
export function withoutOwnIgnores(question: GateQuestion): { question: GateQuestion; skipped: string[] } {
  const named = namedApplications(question);
  const isOwn = ({ application }: Ignore): boolean => named.includes(application);
  return {
    question: { ...question, ignore: question.ignore.filter((one) => !isOwn(one)) },
    skipped: question.ignore
      .filter(isOwn)
      .map(({ application }) => `${application} is not ignored, because the question is about it.`),
  };
}
