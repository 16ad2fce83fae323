import type { ConsumerVersionSelector } from '../../broker/pacts/verification';
import { parseJson } from '../../support/json';
import type { SelectorOptions } from './selector-options';

/** The broker checks what they hold. */
export function selectorsOf({
  consumerVersionSelectors = [],
  consumerVersionTags = [],
}: SelectorOptions): ConsumerVersionSelector[] {
  return [
    ...(consumerVersionSelectors.flatMap((text) =>
      parseJson(text, '--consumer-version-selectors'),
    ) as ConsumerVersionSelector[]),
    ...consumerVersionTags.flatMap((tags) => tags.split(',')).map((tag) => ({ tag: tag.trim(), latest: true })),
  ];
}
