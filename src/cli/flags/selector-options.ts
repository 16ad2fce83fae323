import { Argument, type Option } from 'commander';
import type { ConsumerVersionSelector } from '../../broker/pacts/verification';
import { parseJson } from '../../support/json';
import { repeatableOption } from './options';

/** Which of a broker's pacts to take. */
export interface SelectorOptions {
  consumerVersionSelectors?: string[];
  consumerVersionTags?: string[];
}

export function pactsArgument(): Argument {
  return new Argument('[pacts...]', "files, folders, patterns or URLs (default: the broker's pacts for --provider)");
}

export function selectorOptions(): Option[] {
  return [
    repeatableOption(
      '--consumer-version-selectors <json>',
      "which of the broker's pacts; repeatable (default: main branches and all that is live)",
    ),
    repeatableOption('--consumer-version-tags <tags>', "the broker's latest pact with each of these tags"),
  ].map((option) => option.helpGroup('Pacts from the broker:'));
}

/** Only the JSON syntax is checked here. The broker checks the rest. */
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
