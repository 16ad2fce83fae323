import { isWorthWaitingFor, type GateAnswer, type Notice } from '../../../core/gate/answer';
import { namedApplications, type GateQuestion } from '../../../core/gate/question';
import { readMatrixQuery, readShortQuery, type MatrixQuery } from '../../../core/gate/read-query';
import { HandfastError } from '../../../support/errors';
import { codeBlock, emptyState, heading, link, mark, section, verdict } from '../../../support/html/components';
import { html, type Html } from '../../../support/html/html';
import type { Page, Rendered } from '../../server/pages/page';
import { rowsTable } from '../../server/pages/parts/integrations-table';
import { replyTo } from '../../server/refusal';
import type { Call } from '../../server/route';
import { askGate, visibleTo } from '../routes';
import { describeVerdict } from '../wording/reasons';
import { gateNotices, SHOWN_ROWS } from '../wording/report';
import { gateForm, type Filled } from './form';

type Parameters = [string, string][];

const TITLE = 'Can I deploy?';
const LEAD = 'Yes only if the version has a passing result with everything that it will meet there.';

export const gatePages: Page[] = [
  gatePage('/matrix', readMatrixQuery, (parameters) => parameters.length > 0),
  gatePage('/can-i-deploy', readShortQuery, (parameters) =>
    parameters.some(([name]) => ['environment', 'to'].includes(name)),
  ),
];

/** Until there is a question, the page is the form alone. */
function gatePage(
  path: string,
  read: (parameters: Parameters) => MatrixQuery,
  isAsked: (parameters: Parameters) => boolean,
): Page {
  const queryOf = ({ query }: Call): MatrixQuery | undefined => {
    const parameters = [...query].filter(([name]) => name !== 'page');
    return isAsked(parameters) ? read(parameters) : undefined;
  };
  return {
    path,
    about(call) {
      const question = queryOf(call)?.question;
      return question === undefined ? [call.limitedTo ?? ''] : namedApplications(question);
    },
    async render(call) {
      const query = queryOf(call);
      const [selector] = query?.question.selectors ?? [];
      const filled: Filled = {
        application: selector?.application ?? call.query.get('pacticipant') ?? call.limitedTo,
        version: selector?.version ?? call.query.get('version') ?? undefined,
        environment: query && (environmentOfShort(query.question) ?? ''),
      };
      const { title, body, status } = query === undefined ? unasked(call) : await answered(call, query);
      return { title, status, body: html`${heading(TITLE, { lead: LEAD })}${await gateForm(call, filled)}${body}` };
    },
  };
}

/** Nothing if the question has a part that the form would drop. */
function environmentOfShort({ selectors, ignore, target }: GateQuestion): string | undefined {
  const [{ application: _, version, ...conditions } = { application: '' }, ...others] = selectors;
  const isPlain = version !== undefined && Object.values(conditions).every((value) => value === undefined);
  return isPlain && others.length + ignore.length === 0 ? target.environment : undefined;
}

function unasked({ baseUrl }: Call): Rendered {
  const advice = html`<p>
    The gate gives the same answer here as to <code>handfast can-i-deploy</code>. For all the versions of one consumer
    and its provider, open their matrix from the ${link(`${baseUrl}/`, 'overview')}.
  </p>`;
  return { title: TITLE, body: html`<section>${emptyState('Name a version to see its matrix', advice)}</section>` };
}

async function answered(call: Call, { question }: MatrixQuery): Promise<Rendered> {
  let answer: GateAnswer;
  try {
    answer = await askGate(call, question);
  } catch (error) {
    if (!(error instanceof HandfastError) || replyTo(error)?.status === 503) throw error;
    return {
      title: TITLE,
      status: 400,
      body: verdict('warn', 'The gate could not judge this', html`<p>${error.message}</p>`),
    };
  }
  const rows = answer.rows.map((row) => visibleTo(call.limitedTo, row));
  const notices = gateNotices({ ...answer, rows }, ['--broker-base-url', call.baseUrl], SHOWN_ROWS).slice(0, -1);
  const tone = answer.deployable ? 'good' : isWorthWaitingFor(answer) ? 'warn' : 'bad';
  const sections = [
    notices.length > 0 && section(answer.deployable ? 'Worth knowing' : 'Why, and what to do', explanation(notices)),
    rows.length > 0 && section('Matrix', rowsTable(call, 'Matrix', rows)),
  ];
  const body = html`${verdict(tone, describeVerdict(answer))} ${answer.deployable ? sections.toReversed() : sections}`;
  return { title: describeVerdict(answer), body };
}

const KINDS: Record<string, Html> = { error: mark('bad', 'Blocks'), warning: mark('warn', 'Warning') };

/** An indented line is a command or a mismatch, and belongs to the line before it. */
function explanation(notices: Notice[]): Html {
  const items: (Notice & { details: string[] })[] = [];
  for (const notice of notices) {
    if (notice.text.startsWith('  ')) items.at(-1)?.details.push(notice.text.trim());
    else items.push({ ...notice, details: [] });
  }
  const itemOf = ({ type, text, details }: (typeof items)[number]): Html =>
    html`<li>
      <div>${KINDS[type] ?? mark('neutral', 'Note')}</div>
      <div>${text}${details.length > 0 && codeBlock(details.join('\n'))}</div>
    </li>`;
  return html`<ul class="card reasons">
    ${items.map(itemOf)}
  </ul>`;
}
