import assert from 'node:assert/strict';
import type { Fixtures } from './fixtures';
import type { Exchange } from './parts';
import type { Recorder } from './recorder';
import type { Step } from './scenarios';

/** What all the steps of one scenario share. */
export interface World {
  version: number;
  fixtures: Fixtures;
  recorder: Recorder;
  /** An empty folder of the scenario's own. */
  folder: string;
  /** The background's interactions, by their numbers. */
  exchanges: Map<string, Exchange>;
  /** They run after the last step, whatever happened. */
  cleanUps: (() => unknown)[];
}

/** A pattern for a step's whole text, and what to do with the step and the pattern's groups. */
export type Definition = [pattern: RegExp, run: (step: Step, ...groups: string[]) => unknown];

/** The steps of one subject. It is called for each scenario, so it may keep what they tell each other. */
export type Steps = (world: World) => Definition[];

/** For what an earlier step must have made. */
export function earlier<T>(value: T | undefined, what: string): T {
  assert(value !== undefined, `There is no ${what}.`);
  return value;
}

export function exchangeOf({ exchanges }: World, number: string): Exchange {
  return earlier(exchanges.get(number), `interaction ${number}`);
}

/** The step asks a consumer's test for something that Handfast's builder does not have. */
export class NotOffered extends Error {}
