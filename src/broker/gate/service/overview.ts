import type { Store } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { findApplication } from '../../registry/queries/applications';
import { findProgress, type Progress } from '../queries/progress';
import type { GateRules } from './integrations';
import { judgeViews, type Views } from './views';

export type Overview = Views & Progress;

/** Of the whole broker, or of one application. Undefined if the broker does not know that one yet. */
export function readOverview(
  store: Store,
  { environment, only }: { environment?: string; only?: string },
  rules: GateRules,
): Promise<Overview | undefined> {
  return readWithChecks(store, async (session) => {
    const application = only === undefined ? undefined : await findApplication(session, only);
    if (only !== undefined && application === undefined) return undefined;
    return { ...(await judgeViews(session, { environment, application }, rules)), ...(await findProgress(session)) };
  });
}
