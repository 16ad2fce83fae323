import { chip, outsideLink } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import { filterChip, numberLink } from '../../server/pages/parts/links';
import type { Call } from '../../server/route';
import type { LabelledVersion } from '../service/labelled-versions';

/** A version's number, its branches and where it is live. */
export function versionLabel(call: Call, { application, version, branches, environments }: LabelledVersion): Html {
  return html`${numberLink(call, application, version)}
  ${branches.map((branch) => filterChip(call, application, 'branch', branch))}
  ${environments.map((environment) => chip(`live in ${environment}`))}`;
}

export function buildLink(address: string | undefined): Html | undefined {
  return address ? outsideLink(address, 'Open the build') : undefined;
}
