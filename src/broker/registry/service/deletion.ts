import { codedError } from '../../../support/errors';
import { chunksOf } from '../../../support/lists';
import type { Session } from '../../database/store';
import { addProviderNames } from '../../gate/queries/histories';
import { prunePacts, pruneVersions } from '../../maintenance/queries/prune';
import { findPacts } from '../../pacts/queries/publications';
import type { DeletionTarget } from '../interface';
import { findConsumers } from '../queries/applications';
import { moveHeadsFrom, removeApplication, removePair } from '../queries/deletion';
import { findVersions } from '../queries/find-versions';
import { nameOfTarget, refuseIfLive } from '../refusals';
import { listLive } from './deployments';
import { requireApplication } from './lookups';
import { requireVersion } from './versions';

export async function deleteTarget(
  session: Session,
  target: DeletionTarget,
  { force }: { force?: boolean },
): Promise<void> {
  const { application, version, provider } = target;
  const owner = await requireApplication(session, application);
  const providerId = provider === undefined ? undefined : (await requireApplication(session, provider)).id;
  const versions =
    version === undefined
      ? await findVersions(session, [owner.id], {})
      : [await requireVersion(session, { application, version })];
  const isWhole = version === undefined && provider === undefined;

  // The pacts that go while their versions stay.
  const consumers = isWhole
    ? await findVersions(
        session,
        (await findConsumers(session, [owner.id])).map(({ id }) => id),
        {},
      )
    : versions;
  const pacts =
    isWhole || providerId !== undefined ? await findPacts(session, consumers, [providerId ?? owner.id]) : [];
  if (provider !== undefined && pacts.length === 0)
    throw codedError('unknown-pact', `The broker does not have ${nameOfTarget(target)}.`);
  if (!force) {
    const affected = [...(provider === undefined ? versions : []), ...pacts.map(({ consumer }) => consumer)];
    const names = new Set(affected.map((one) => `${one.application}\n${one.number}`));
    refuseIfLive(
      target,
      (await listLive(session, {})).filter((one) => names.has(`${one.application}\n${one.version}`)),
    );
  }

  for (const some of chunksOf(pacts, AT_ONCE))
    await prunePacts(
      session,
      some.map(({ consumer }) => consumer.id),
      providerId ?? owner.id,
    );
  if (provider !== undefined && providerId !== undefined) {
    // Until the pact is there again, or dropped, the gate must not take the version for one that never had it.
    if (version !== undefined)
      for (const one of versions) await addProviderNames(session, 'unpublished_pacts', one, [provider]);
    else await removePair(session, owner.id, { id: providerId, name: provider });
    return;
  }
  for (const some of chunksOf(
    versions.map(({ id }) => id),
    AT_ONCE,
  )) {
    await moveHeadsFrom(session, some);
    await pruneVersions(session, some);
  }
  if (isWhole) await removeApplication(session, owner);
}

const AT_ONCE = 500;
