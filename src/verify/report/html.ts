import { sidesOf } from '../../core/match/mismatch';
import { codeBlock, heading, mark, section, table, verdict, type Tone } from '../../support/html/components';
import { html, type Content, type Html } from '../../support/html/html';
import { standalonePage } from '../../support/html/layout';
import { disclosure, givenStates, panel } from '../../support/html/panel';
import { plural } from '../../support/text';
import { mismatchDiffs } from './diff-html';
import type { InteractionResult, InteractionStatus, ReportedError, VerificationReport } from './index';
import { describeConsumer, summarise } from './lines';

const STATUSES: Record<InteractionStatus, { tone: Tone; word: string }> = {
  failed: { tone: 'bad', word: 'Failed' },
  error: { tone: 'warn', word: 'Not judged' },
  pending: { tone: 'warn', word: 'Pending' },
  skipped: { tone: 'neutral', word: 'Skipped' },
  passed: { tone: 'good', word: 'Passed' },
};

/** Of each status. The rest get a row each. */
const MAX_DETAILED = 100;

export function htmlReport(report: VerificationReport): string {
  const { provider = 'The provider', interactions, errors, notices } = report;
  const having = (status: InteractionStatus): InteractionResult[] =>
    interactions.filter((result) => result.status === status);
  const group = (status: InteractionStatus, title: string, render: (all: InteractionResult[]) => Content): Content => {
    const results = having(status);
    return results.length > 0 && section(`${title} (${results.length})`, render(results));
  };
  const [tone, headline] = headlineOf(report, provider, having);
  const body = html`${[
    heading(report.provider ?? 'Verification', { above: 'Verification report' }),
    verdict(tone, headline, [
      interactions.length > 0 && html`<p>${summarise(provider, interactions)}</p>`,
      errors.map(errorLine),
      notices.map((notice) => html`<p class="small">${notice}</p>`),
    ]),
    group('failed', 'Failed', inDetail),
    group('error', 'Could not be judged', inDetail),
    group('pending', 'Pending, so they do not fail the build', inDetail),
    group('skipped', 'Skipped', listOf),
    group('passed', 'Passed', (all) => disclosure('Each interaction', listOf(all), report.success)),
  ]}`;
  return standalonePage({ title: headline, body });
}

function headlineOf(
  { success, interactions }: VerificationReport,
  provider: string,
  having: (status: InteractionStatus) => InteractionResult[],
): [Tone, string] {
  const failed = having('failed').length;
  if (failed > 0) return ['bad', `Failed: ${provider} breaks ${plural(failed, 'interaction')}`];
  if (!success) return ['warn', 'Not verified: the run could not be judged'];
  if (interactions.length === 0) return ['neutral', 'There was nothing to verify'];
  const open = interactions.length - having('passed').length;
  if (open > 0) return ['warn', `The run passed, with ${plural(open, 'interaction')} pending or skipped`];
  return ['good', `Passed: ${provider} satisfies every interaction`];
}

function errorLine({ code, message }: ReportedError): Html {
  return html`<p><span class="as-written">${message}</span> <code class="muted">[${code}]</code></p>`;
}

function inDetail(results: InteractionResult[]): Content {
  const rest = results.slice(MAX_DETAILED);
  return [results.slice(0, MAX_DETAILED).map(detailsOf), rest.length > 0 && listOf(rest)];
}

function detailsOf(result: InteractionResult): Html {
  const { description, states, request, mismatches, moreMismatches, error, rerun } = result;
  return panel({ status: markOf(result), title: description, aside: describeConsumer(result) }, [
    givenStates(states),
    request !== undefined && html`<p><code>${request}</code></p>`,
    mismatchDiffs(mismatches.map((found) => ({ path: found.path, message: found.message, ...sidesOf(found) }))),
    moreMismatches !== undefined && html`<p>And ${moreMismatches} more.</p>`,
    error && errorLine(error),
    rerun !== undefined && [html`<p class="caption">Run only this again</p>`, codeBlock(rerun)],
  ]);
}

function listOf(results: InteractionResult[]): Html {
  const rows = results.map((result) => [
    markOf(result),
    result.description,
    describeConsumer(result),
    html`<span class="muted">${result.states.join(' and ')}</span>`,
  ]);
  return table('Interactions', ['Result', 'Interaction', 'Consumer', 'Given'], rows);
}

function markOf({ status }: InteractionResult): Html {
  return mark(STATUSES[status].tone, STATUSES[status].word);
}
