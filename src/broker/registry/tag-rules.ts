import { invalidOption } from '../../support/errors';
import { switchIn } from '../../support/variables';

/** What a Pact Broker makes of tags. Teams that came from one rely on it without knowing. */
export interface TagRules {
  /** A tag that is named like an environment records a deployment there. */
  recordsDeployments: boolean;
  /** The first tag of a version this young becomes its branch, if it has none. Undefined for never. */
  branchWithinSeconds?: number;
}

export function tagRulesOf(env: NodeJS.ProcessEnv): TagRules {
  const seconds = env.PACT_BROKER_USE_FIRST_TAG_AS_BRANCH_TIME_LIMIT?.trim() || '10';
  if (!/^\d+$/.test(seconds))
    throw invalidOption('PACT_BROKER_USE_FIRST_TAG_AS_BRANCH_TIME_LIMIT must be a number of seconds.');
  return {
    recordsDeployments: switchIn(env, 'PACT_BROKER_CREATE_DEPLOYED_VERSIONS_FOR_TAGS') ?? true,
    branchWithinSeconds: (switchIn(env, 'PACT_BROKER_USE_FIRST_TAG_AS_BRANCH') ?? true) ? Number(seconds) : undefined,
  };
}
