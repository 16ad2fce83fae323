import { readInteraction } from '../../core/pact/read';
import type { RecordedInteraction } from '../../core/pact/write';
import { codedError } from '../../support/errors';
import { canonicalJson, compareText, parseJson } from '../../support/json';
import { groupBy } from '../../support/lists';
import type { Recording } from './spool';

export interface RecordedPact {
  consumer: string;
  provider: string;
  interactions: RecordedInteraction[];
}

/** Groups recordings into pacts, in an order that depends on their content alone. */
export function assemble(recordings: readonly Recording[]): RecordedPact[] {
  const byIdentity = new Map<string, { recording: Recording; interaction: RecordedInteraction }>();
  const conflicts = new Set<string>();
  for (const recording of recordings.toSorted((a, b) => compareText(a.test, b.test))) {
    const { consumer, provider, test } = recording;
    const interaction = readInteraction(parseJson(recording.interaction, `The interaction of ${test}`), 4, test);
    if (interaction.kind === 'unsupported') throw codedError('invalid-contract', `${test}: ${interaction.reason}`);
    const states = interaction.states.map(({ name, params }) => [name, params]);
    const identity = canonicalJson([consumer, provider, interaction.description, states]);
    const earlier = byIdentity.get(identity)?.recording;
    if (earlier === undefined) byIdentity.set(identity, { recording, interaction });
    else if (earlier.interaction !== recording.interaction) {
      conflicts.add(
        `"${interaction.description}" (${consumer} → ${provider}) differs between\n    ${earlier.test}\n    ${test}`,
      );
    }
  }
  if (conflicts.size > 0) {
    throw codedError(
      'conflicting-interactions',
      [
        'One description and state cannot have two contents. Give one of each pair another description:',
        ...conflicts,
      ].join('\n  '),
    );
  }

  const inOrder = [...byIdentity].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
  const byPair = groupBy(inOrder, ({ recording }) => canonicalJson([recording.consumer, recording.provider]));
  return [...byPair.values()].map((entries) => {
    const { consumer, provider } = entries[0].recording;
    return { consumer, provider, interactions: entries.map(({ interaction }) => interaction) };
  });
}
