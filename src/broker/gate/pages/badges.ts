import { isWorthWaitingFor, type GateRow } from '../../../core/gate/answer';
import type { Target, VersionConditions } from '../../../core/gate/question';
import { badgeSvg } from '../../../support/html/badge';
import type { Tone } from '../../../support/html/components';
import { readWithChecks } from '../../documents/service/checks';
import { findPublishingVersions } from '../../pacts/queries/listings';
import { PAIR } from '../../pacts/routes/links';
import { findVersions } from '../../registry/queries/find-versions';
import { requireApplication } from '../../registry/service/lookups';
import { replyTo } from '../../server/refusal';
import { aboutParams, type Call, type Route } from '../../server/route';
import { askGate } from '../routes';
import { findCurrentVersions, judge } from '../service/integrations';

type Message = [Tone, string];

/** Also for a name that the broker lacks, so that a public badge does not say which names it has. */
const UNKNOWN: Message = ['warn', 'unknown'];

const APPLICATION = '/pacticipants/:application';

export const BADGES: Route[] = [
  pactBadge(`${PAIR}/latest{/:tag}`),
  pactBadge('/matrix/provider/:provider/latest/:providerTag/consumer/:consumer/latest/:tag'),
  gateBadge('/branches/*branch/latest-version/can-i-deploy/to-environment/:environment', 'can-i-deploy', (call) => [
    { branch: call.param('branch') },
    { environment: call.param('environment') },
  ]),
  gateBadge('/latest-version/:tag/can-i-deploy/to/:to', 'can-i-deploy', (call) => [
    { tag: call.param('tag') },
    { tag: call.param('to') },
  ]),
  gateBadge('/main-branch/can-i-merge', 'can-i-merge', () => [{ mainBranch: true }, { mainBranch: true }]),
];

function pactBadge(path: string): Route {
  const labelOf = (call: Call): string => `${call.param('consumer')}/${call.param('provider')} pact`;
  return badge(path, aboutParams('provider', 'consumer'), labelOf, (call) =>
    readWithChecks(call.store, async (session): Promise<Message> => {
      const [tag, providerTag] = [call.optionalParam('tag'), call.optionalParam('providerTag')];
      const consumer = await requireApplication(session, call.param('consumer'));
      const { id } = await requireApplication(session, call.param('provider'));
      const consumers = await findPublishingVersions(session, consumer, id, { tag, limit: 1 });
      const providers = await (providerTag === undefined
        ? findCurrentVersions(session, [id])
        : findVersions(session, [id], { tag: providerTag, latest: true }));
      const [row] = await judge(session, consumers, providers, [id]);
      if (row?.status === 'passed')
        return ['good', withLimits(row.basis === 'document' ? 'document check passed' : 'verified', [row])];
      return row?.status === 'failed' ? ['bad', 'failed'] : UNKNOWN;
    }),
  );
}

function gateBadge(path: string, label: string, read: (call: Call) => [VersionConditions, Target]): Route {
  const messageOf = async (call: Call): Promise<Message> => {
    const [conditions, target] = read(call);
    const selectors = [{ application: call.param('application'), ...conditions, latest: true }];
    const answer = await askGate(call, { selectors, ignore: [], target });
    if (isWorthWaitingFor(answer) || answer.unmatched.length > 0) return UNKNOWN;
    if (!answer.deployable) return ['bad', 'no'];
    return [
      'good',
      withLimits(
        answer.rows.some(({ basis }) => basis === 'document') ? 'yes, with a document check' : 'yes',
        answer.rows,
      ),
    ];
  };
  return badge(APPLICATION + path, aboutParams('application'), () => label, messageOf);
}

function withLimits(word: string, rows: GateRow[]): string {
  if (rows.some(({ limits }) => limits?.schemas)) return `${word}, schemas not checked`;
  return rows.some(({ limits }) => limits?.unchecked) ? `${word}, parts unchecked` : word;
}

function badge(
  path: string,
  about: Route['about'],
  labelOf: (call: Call) => string,
  messageOf: (call: Call) => Promise<Message>,
): Route {
  return {
    method: 'GET',
    path: `${path}/badge{.svg}`,
    needs: 'read',
    about,
    async answer(call) {
      const [tone, word] = await messageOf(call).catch((error: unknown) => {
        if ((replyTo(error)?.status ?? 500) >= 500) throw error;
        return UNKNOWN;
      });
      const headers = {
        'Content-Type': 'image/svg+xml; charset=utf-8',
        'Content-Security-Policy': "default-src 'none'",
      };
      return { body: badgeSvg(call.query.get('label') ?? labelOf(call), tone, word), headers };
    },
  };
}
