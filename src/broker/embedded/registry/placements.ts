import { HandfastError } from '../../../errors';
import { checkName, checkOptionalName } from '../../../gate/names';
import { findVersions } from '../../../store/find-versions';
import { endPlacement, findOccupant, insertPlacement, type Slot } from '../../../store/placements';
import type { Session } from '../../../store/store';
import type { Deployment, Release } from '../../parts/registry';
import { requireApplication, requireEnvironmentId } from '../lookups';

type Place = Omit<Deployment, 'version'>;

export async function recordDeployment(session: Session, deployment: Deployment): Promise<void> {
  await fill(session, await deploymentSlot(session, deployment), deployment);
}

export async function recordRelease(session: Session, release: Release): Promise<void> {
  await fill(session, await releaseSlot(session, release), release);
}

export async function recordUndeployment(session: Session, place: Place): Promise<Deployment> {
  const occupant = await findOccupant(session, await deploymentSlot(session, place));
  if (occupant === undefined) {
    const instance = place.instance === undefined ? 'without an instance' : `as the instance "${place.instance}"`;
    throw new HandfastError(
      'not-deployed',
      `${place.application} is not deployed to ${place.environment} ${instance}.`,
    );
  }
  await endPlacement(session, occupant);
  return { ...place, version: occupant.version };
}

export async function recordSupportEnded(session: Session, release: Release): Promise<void> {
  const occupant = await findOccupant(session, await releaseSlot(session, release));
  if (occupant === undefined) {
    const { application, version, environment } = release;
    throw new HandfastError('not-released', `${application} ${version} is not a supported release in ${environment}.`);
  }
  await endPlacement(session, occupant);
}

async function fill(session: Session, slot: Slot, { application, version }: Release): Promise<void> {
  checkName(version, `The version of ${application}`);
  const [known] = await findVersions(session, [slot.application_id], { version });
  if (known === undefined) {
    throw new HandfastError(
      'unknown-version',
      `The broker has no version "${version}" of ${application}. ` +
        'Publish its pacts or its verification results first, or run "handfast create-or-update-version".',
    );
  }
  const occupant = await findOccupant(session, slot);
  if (occupant?.version === version) return;
  if (occupant !== undefined) await endPlacement(session, occupant);
  await insertPlacement(session, slot, known.id);
}

async function deploymentSlot(session: Session, place: Place): Promise<Slot> {
  checkOptionalName(place.instance, 'The application instance');
  return { ...(await locate(session, place)), kind: 'deployment', slot: place.instance ?? '' };
}

async function releaseSlot(session: Session, release: Release): Promise<Slot> {
  return { ...(await locate(session, release)), kind: 'release', slot: release.version };
}

async function locate(session: Session, place: Place): Promise<Omit<Slot, 'kind' | 'slot'>> {
  return {
    application_id: (await requireApplication(session, place.application)).id,
    environment_id: await requireEnvironmentId(session, place.environment),
  };
}
