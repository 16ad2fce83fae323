import type { Finding } from '../../analysis/openapi/finding';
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

export function comparisonOf(findings: Finding[], interactions: Pick<Interaction, 'kind'>[]): Comparison {
  const messageCount = interactions.filter(({ kind }) => kind === 'message').length;
  const having = (severity: Finding['severity']): Finding[] => findings.filter((each) => each.severity === severity);
  const [errors, unchecked, undecided] = [having('error'), having('unchecked'), having('undecided')];
  const gaps = [
    ...(interactions.length === 0 ? ['It has no interactions, so nothing was compared.'] : []),
    ...(messageCount === 0 ? [] : [`It has ${plural(messageCount, 'message')}, which a document does not cover.`]),
    ...unchecked.slice(0, MAX_IN_SUMMARY).map(({ interaction, message }) => `"${interaction}": ${message}`),
  ];
  const broken = groupBy(errors.slice(0, MAX_IN_SUMMARY), ({ interaction }) => interaction);
  const failures = [...broken].map(([description, itsErrors]) => ({
    description,
    mismatches: itsErrors.map((each) => ({ path: each.pactPlace, message: `${each.message} (${each.documentPlace})` })),
  }));
  const verdict = errors.length > 0 ? 'failed' : gaps.length > 0 ? 'partial' : 'passed';
  return {
    summary: { verdict, undecided: undecided.length, gaps, failures },
    findings: [...errors, ...unchecked, ...undecided, ...having('warning')].slice(0, MAX_FINDINGS),
  };
}

export function noComparison(verdict: 'partial' | 'unfinished', cause: string): Comparison {
  return { summary: { verdict, undecided: 0, gaps: [cause], failures: [] }, findings: [] };
}
