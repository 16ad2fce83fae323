import { isWorthWaitingFor, type GateRow } from '../../../core/gate/answer';
import type { Target, VersionConditions } from '../../../core/gate/question';
import { badgeSvg } from '../../../support/html/badge';
import type { Tone } from '../../../support/html/components';
import type { Session } from '../../database/store';
import { readWithChecks } from '../../documents/service/checks';
import { refuseDuringImport } from '../service';
import { PAIR } from '../../pacts/routes/links';
import { filterOf } from '../../server/pages/parts/links';
import { replyTo } from '../../server/refusal';
import { aboutParams, type Call, type Route } from '../../server/route';
import { marksOfWarnings } from '../wording/evidence';
import { askGate } from '../routes';
import { listIntegrations, type Integration } from '../service/integrations';
import { judgePair, judgeTaggedPair } from '../service/pairs';
import { scopeOfApplication } from '../service/views';
import { pairChoiceOf } from './pair-matrix';

type Message = [Tone, string];
type Verdict = Pick<Integration, 'status' | 'rows' | 'remarks'>;

/** Also for a name that the broker lacks, so that a public badge does not say which names it has. */
const UNKNOWN: Message = ['warn', 'unknown'];

const APPLICATION = '/pacticipants/:application';

export const BADGES: Route[] = [
  pairBadge('/integrations/provider/:provider/consumer/:consumer'),
  pairBadge(`${PAIR}/latest{/:tag}`),
  pairBadge('/matrix/provider/:provider/latest/:providerTag/consumer/:consumer/latest/:tag'),
  applicationBadge(),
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

/** Without a tag, it is the pair's row on the pages. A feature branch's pass does not speak for the main branch. */
function pairBadge(path: string): Route {
  const labelOf = (call: Call): string => withFilters(call, `${call.param('consumer')}/${call.param('provider')} pact`);
  return statusBadge(path, aboutParams('provider', 'consumer'), labelOf, async (call, session) => {
    const [tag, providerTag] = [call.optionalParam('tag'), call.optionalParam('providerTag')];
    const choice = pairChoiceOf(call);
    if (tag === undefined) return [(await judgePair(session, choice, call.settings)) ?? []].flat();
    // A tag's verdict must not pass for that of a branch or an environment.
    if (FILTERS.some((name) => filterOf(call, name) !== undefined)) return [];
    const row = await judgeTaggedPair(session, { ...choice, tag, providerTag }, call.settings);
    return row === undefined ? [] : [{ status: row.status, rows: [row], remarks: [] }];
  });
}

/** The worst of the rows on the application's page. */
function applicationBadge(): Route {
  const labelOf = (call: Call): string => withFilters(call, `${call.param('application')} contracts`, ['branch']);
  return statusBadge(APPLICATION, aboutParams('application'), labelOf, async (call, session) => {
    const [branch, environment] = [filterOf(call, 'branch'), filterOf(call, 'environment')];
    const scope = await scopeOfApplication(session, { application: call.param('application'), branch }, environment);
    return listIntegrations(session, scope, call.settings);
  });
}

const BRANCH_FILTERS = ['branch', 'consumerBranch', 'providerBranch'];
const FILTERS = [...BRANCH_FILTERS, 'environment'];

function withFilters(call: Call, label: string, branchFilters = BRANCH_FILTERS): string {
  const branches = branchFilters.flatMap((name) => filterOf(call, name) ?? []);
  const environment = filterOf(call, 'environment');
  return label + (branches.length > 0 ? ` on ${branches.join(', ')}` : '') + (environment ? ` in ${environment}` : '');
}

/** `read` gives the worst first. */
function statusBadge(
  path: string,
  about: Route['about'],
  labelOf: (call: Call) => string,
  read: (call: Call, session: Session) => Promise<Verdict[]>,
): Route {
  return badge(path, about, labelOf, async (call) => {
    const verdicts = await readWithChecks(call.store, async (session) => {
      await refuseDuringImport(session);
      return read(call, session);
    });
    const status = verdicts[0]?.status;
    const rows = verdicts.flatMap((verdict) => verdict.rows);
    const hasWarning = verdicts.some(({ remarks }) => remarks.some((remark) => remark !== 'ended'));
    if (status === 'failed') return ['bad', 'failed'];
    if (status === 'idle') return ['neutral', withMarks('not in use', rows, hasWarning)];
    if (status !== 'passed') return UNKNOWN;
    return ['good', withMarks(hasDocumentCheck(rows) ? 'document check passed' : 'verified', rows, hasWarning)];
  });
}

function gateBadge(path: string, label: string, read: (call: Call) => [VersionConditions, Target]): Route {
  const messageOf = async (call: Call): Promise<Message> => {
    const [conditions, target] = read(call);
    const selectors = [{ application: call.param('application'), ...conditions, latest: true }];
    const answer = await askGate(call, { selectors, ignore: [], target });
    if (isWorthWaitingFor(answer) || answer.unmatched.length > 0) return UNKNOWN;
    if (!answer.deployable) return ['bad', 'no'];
    // The gate names the consumers that it left out. A badge cannot, and one of them may be failing.
    if (answer.warnings.some(({ code }) => code === 'unjudged-consumers')) return UNKNOWN;
    const { rows } = answer;
    const word =
      rows.length === 0 ? 'yes, no pact applies' : hasDocumentCheck(rows) ? 'yes, with a document check' : 'yes';
    return ['good', withMarks(word, rows, marksOfWarnings(answer).length > 0)];
  };
  return badge(APPLICATION + path, aboutParams('application'), () => label, messageOf);
}

function hasDocumentCheck(rows: GateRow[]): boolean {
  return rows.some(({ basis }) => basis === 'document');
}

function withMarks(word: string, rows: GateRow[], hasWarning: boolean): string {
  const marks = {
    'undecided findings': rows.some(({ check }) => check?.undecided),
    'schemas not checked': rows.some(({ limits }) => limits?.schemas),
    'parts unchecked': rows.some(({ limits }) => limits?.unchecked),
    'with a warning': hasWarning,
  };
  return [word, ...Object.entries(marks).flatMap(([mark, applies]) => (applies ? mark : []))].join(', ');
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
