import type { GateAnswer } from '../../core/gate/answer';
import { HandfastError } from '../../support/errors';
import { groupBy } from '../../support/lists';
import { fixedUrl } from '../client/addresses';
import { Resource } from '../client/resource';
import { embeddedGate } from '../gate/service';
import { RESULTS } from '../gate/wording/report';
import type { LiveVersion } from '../registry/interface';
import type { Import } from './source';

export interface VerdictComparison {
  application: string;
  version: string;
  environment: string;
  /** Whether each broker says yes. `there` is missing where the other one gave no answer. */
  here: boolean;
  there?: boolean;
  /** Empty where they agree. */
  reasons: string[];
}

/** Asks both brokers whether each live version may be where it is. */
export async function compareVerdicts({ source, store }: Import, live: LiveVersion[]): Promise<VerdictComparison[]> {
  const comparisons: VerdictComparison[] = [];
  const groups = groupBy(live, ({ application, version, environment }) =>
    JSON.stringify([application, version, environment]),
  );
  for (const [{ application, version, environment }] of groups.values()) {
    const subject = { application, version, environment };
    const ours = await embeddedGate(store).askGate(
      { selectors: [{ application, version }], ignore: [], target: { environment } },
      { rowsOnly: true },
    );
    const here = ours.deployable === true;
    const url = fixedUrl(source.base, 'matrix');
    const [name, number, target] = [application, version, environment].map(encodeURIComponent);
    url.search = `q[][pacticipant]=${name}&q[][version]=${number}&latestby=cvp&environment=${target}`;
    try {
      const theirs = await source.get(url);
      const there = theirs.value('summary', 'deployable') === true;
      const reasons =
        here === there ? [] : here ? [theirs.text('summary', 'reason') ?? 'It gives no reason.'] : whyNot(ours, theirs);
      comparisons.push({
        ...subject,
        here,
        there,
        reasons: reasons.map((reason) => source.client.credentials.hideIn(reason)),
      });
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      comparisons.push({ ...subject, here, reasons: [error.message] });
    }
  }
  return comparisons;
}

function whyNot(ours: GateAnswer, theirs: Resource): string[] {
  const considered = theirs
    .list('matrix')
    .map((row) =>
      (['consumer', 'provider'] as const)
        .flatMap((side) => [row.text(side, 'name'), row.text(side, 'version', 'number')])
        .join('\n'),
    );
  return ours.rows
    .filter(({ status }) => status !== 'passed')
    .map((row) => {
      const { consumer, consumerVersion, provider, providerVersion } = row;
      const isOverlooked = !considered.includes([consumer, consumerVersion, provider, providerVersion].join('\n'));
      const cause = isOverlooked
        ? 'That broker overlooks it: it judges only one live version of a provider.'
        : 'That broker counts it as passed.';
      return `${consumer} ${consumerVersion} with ${provider} ${providerVersion ?? '(no version)'}: ${RESULTS[row.status]}. ${cause}`;
    });
}
