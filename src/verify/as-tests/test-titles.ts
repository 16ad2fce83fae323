import { Secrets } from '../../core/pact/secrets';
import type { Entry } from '../plan';
import type { ReportedError } from '../report';
import { describeState } from '../report/interaction-result';

export type TitleList = { titles: string[] } | ReportedError;

/** A distinct name for each interaction that is to run. */
export function titlesOf(entries: readonly Entry[]): Map<string, Entry> {
  const secrets = new Secrets();
  const titled = new Map<string, Entry>();
  for (const entry of entries.filter(({ job }) => job !== undefined)) {
    const { from, interaction } = entry;
    const consumer = [from.pact.consumer, from.consumerVersions[0]?.number ?? []].flat().join(' ');
    const states = interaction.states.map((state) => describeState(state, secrets)).join(' and ');
    const title = `${consumer}: ${interaction.description}${states && `, given ${states}`}`;
    let distinct = title;
    for (let count = 2; titled.has(distinct); count += 1) distinct = `${title} (${count})`;
    titled.set(distinct, entry);
  }
  return titled;
}
