import type { UsageQuestion } from '../../../analysis/usage/usage';
import { reworded } from '../../../support/errors';
import { Checker, type UsageOutcome } from '../../documents/checker';
import type { UsageSources } from '../../documents/stored-usage';
import { searchOf } from '../../server/pages/parts/forms';
import { Refusal } from '../../server/refusal';
import { aboutParams, type Call, type Route } from '../../server/route';
import { render } from '../pages/documentation/renderer';
import { readComparedPacts } from '../service/compared-pacts';
import { readPactsInUse } from '../service/pacts-in-use';
import { PAIR } from './links';

export const USAGE = { path: '/pacticipants/:provider/usage', about: aboutParams('provider') };
export const CHANGES = {
  path: `${PAIR}/version/:version/diff/previous-distinct`,
  about: aboutParams('provider', 'consumer'),
};

/** The data of two pages that the protocol has no resource for. */
export const viewRoutes: Route[] = [
  {
    ...USAGE,
    method: 'GET',
    needs: 'read',
    async answer(call) {
      const { outcome } = await readUsage(call);
      if ('error' in outcome) throw reworded(outcome.error, outcome.error.message);
      return { body: outcome };
    },
  },
  {
    ...CHANGES,
    method: 'GET',
    needs: 'read',
    async answer(call) {
      const pair = { provider: call.param('provider'), consumer: call.param('consumer') };
      const asked = { ...pair, to: call.param('version'), skipsSame: true };
      const { current, previous } = await call.store.read((session) => readComparedPacts(session, asked));
      if (previous === undefined) return { body: { previousVersion: null } };
      const changes = await render('changeList', {
        before: previous.text,
        after: current.text,
        previousVersion: previous.pact.consumer.number,
      });
      if ('cause' in changes) throw new Refusal(422, `These pacts are too involved: comparing them ${changes.cause}.`);
      return { body: changes.json };
    },
  },
];

/** Apart from the gate's checker, so that a slow page holds up no deployment. */
const usageChecker = new Checker();

export function usageQuestionOf(call: Call): UsageQuestion {
  return { field: searchOf(call) || undefined, operation: call.query.get('operation')?.trim() || undefined };
}

export async function readUsage(call: Call): Promise<UsageSources & { outcome: UsageOutcome }> {
  const usage = await readPactsInUse(call.store, call.param('provider'));
  const reply = await usageChecker.run({ usage, question: usageQuestionOf(call) });
  if (reply.type === 'usage') return { ...usage, outcome: reply.outcome };
  const cause = 'cause' in reply ? reply.cause : reply.type;
  throw new Refusal(500, `The checker could not work out the usage (${cause}). Try handfast usage.`);
}
