import type { GateRow } from '../../../../core/gate/answer';
import { chip, link, mark, time, type Tone } from '../../../../support/html/components';
import { html, type Content, type Html } from '../../../../support/html/html';
import { marksOf } from '../../../gate/evidence';
import { withLink } from '../../../gate/routes';
import type { Status } from '../../../gate/service/integrations';
import type { Call } from '../../route';

export const LOOKS: Record<Status, [tone: Tone, word: string]> = {
  failed: ['bad', 'Failed'],
  missing: ['warn', 'Pact missing'],
  unverified: ['warn', 'Not verified'],
  absent: ['warn', 'No provider'],
  passed: ['good', 'Passed'],
  idle: ['neutral', 'Not in use'],
};

/** Leads to the result or the findings, if there are any. */
export function rowMark({ baseUrl }: Call, unlinked: GateRow): Html {
  const row = withLink(unlinked, baseUrl);
  const address = row.check?.url ?? ('url' in row ? row.url : undefined);
  const status = mark(...LOOKS[row.status]);
  const notes = [marksOf(row), row.ignored ? 'ignored' : []].flat();
  return html`${address === undefined ? status : link(address, status)} ${notes.map(chip)}`;
}

export function checkedAt(row: GateRow): Content {
  return 'verifiedAt' in row && row.verifiedAt !== undefined && time(row.verifiedAt);
}
