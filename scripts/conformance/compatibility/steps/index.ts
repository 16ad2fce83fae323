import { changedExchange, PLAIN } from '../parts';
import { Verification } from '../verification';
import type { Steps } from '../world';
import { builderSteps } from './builder';
import { comparisonSteps } from './comparison';
import { generatorSteps } from './generators';
import { mockSteps } from './mock';
import { providerSteps } from './provider';
import { verdictSteps } from './verdict';
import { writtenPactSteps } from './written-pact';

export const allSteps: Steps = (world) => {
  const verification = new Verification(world);
  return [
    [
      /the following HTTP interactions have been defined:/,
      ({ rows }) => {
        for (const row of rows) world.exchanges.set(row.No ?? '', changedExchange(PLAIN, row, world.fixtures));
      },
    ],
    ...[comparisonSteps, generatorSteps, mockSteps, builderSteps, writtenPactSteps].flatMap((steps) => steps(world)),
    ...providerSteps(world, verification),
    ...verdictSteps(verification),
  ];
};
