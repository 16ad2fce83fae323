import { fails, gravestFirst, type Finding } from '../../analysis/openapi/finding';
import type { CheckSummary } from '../../core/gate/facts';
import type { Interaction } from '../../core/pact/model';
import { groupBy } from '../../support/lists';
import { plural } from '../../support/text';

export interface Comparison {
  summary: CheckSummary;
  /** The gravest first. */
  findings: Finding[];
}

const MAX_FINDINGS = 1000;
/** The gate reads these for each of its rows. */
const MAX_IN_SUMMARY = 50;

/** Generated documents leave out error statuses that the provider does answer with, so here a replay knows better. */
const YIELDS_TO_REPLAY = 'unlisted-error-status';

export function comparisonOf(findings: Finding[], interactions: Pick<Interaction, 'kind'>[]): Comparison {
  const messageCount = interactions.filter(({ kind }) => kind === 'message').length;
  const having = (severity: Finding['severity']): Finding[] => findings.filter((each) => each.severity === severity);
  const [unchecked, undecided] = [having('unchecked'), having('undecided')];
  const sorted = findings.toSorted(gravestFirst);
  const failing = sorted.filter(fails);
  const gaps = [
    ...(interactions.length === 0 ? ['It has no interactions, so nothing was compared.'] : []),
    ...(messageCount === 0 ? [] : [`It has ${plural(messageCount, 'message')}, which a document does not cover.`]),
    ...unchecked.slice(0, MAX_IN_SUMMARY).map(({ interaction, message }) => `"${interaction}": ${message}`),
  ];
  const broken = groupBy(failing.slice(0, MAX_IN_SUMMARY), ({ interaction }) => interaction);
  const failures = [...broken].map(([description, its]) => ({
    description,
    mismatches: its.map((each) => ({
      path: each.pactPlace,
      message: `${prefixOf(each)}${each.message} (${each.documentPlace})`,
    })),
  }));
  const verdict = failing.length > 0 ? 'failed' : gaps.length > 0 ? 'partial' : 'passed';
  return {
    summary: {
      verdict,
      undecided: undecided.length,
      newUndecided: undecided.filter(fails).length,
      yieldsToReplay: failing.every(({ code }) => code === YIELDS_TO_REPLAY),
      gaps,
      failures,
    },
    findings: sorted.slice(0, MAX_FINDINGS),
  };
}

function prefixOf({ severity, isNew }: Finding): string {
  if (severity === 'undecided') return 'New, and undecided: ';
  return isNew ? 'New: ' : '';
}

export function noComparison(verdict: 'partial' | 'unfinished', cause: string): Comparison {
  return {
    summary: { verdict, undecided: 0, newUndecided: 0, yieldsToReplay: false, gaps: [cause], failures: [] },
    findings: [],
  };
}
