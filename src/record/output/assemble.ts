import { readInteraction } from '../../core/pact/read';
import {
  commonSpecification,
  writeInteraction,
  writePact,
  type RecordedInteraction,
  type Specification,
} from '../../core/pact/write';
import { codedError } from '../../support/errors';
import { canonicalJson, compareText, parseJson, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import type { Recording } from './spool';

/** An interaction as a V4 file has it. A message has no request or response. */
export type WrittenInteraction = JsonObject & {
  description: string;
  providerStates?: { name: string; params?: JsonObject }[];
  comments?: JsonObject;
  request?: { method: string; path: string };
  response?: { status: number };
};

export interface RecordedPact {
  consumer: string;
  provider: string;
  interactions: WrittenInteraction[];
  /** As its tests ask for them. */
  dir?: string;
  spec?: Specification;
}

/** Groups recordings into pacts, in an order that depends on their content alone. */
export function assemble(recordings: readonly Recording[]): RecordedPact[] {
  const byIdentity = new Map<string, { recording: Recording; interaction: WrittenInteraction }>();
  const conflicts = new Set<string>();
  for (const recording of recordings.toSorted((a, b) => compareText(a.test, b.test))) {
    const { consumer, provider, test } = recording;
    const interaction = parseJson(recording.interaction, `The interaction of ${test}`) as WrittenInteraction;
    const states = (interaction.providerStates ?? []).map(({ name, params = {} }) => [name, params]);
    const identity = canonicalJson([consumer, provider, interaction.description, states]);
    const earlier = byIdentity.get(identity);
    if (earlier === undefined) byIdentity.set(identity, { recording, interaction });
    else if (canonicalJson(earlier.interaction) !== canonicalJson(interaction)) {
      conflicts.add(
        `"${interaction.description}" (${consumer} → ${provider}) differs between\n    ${earlier.recording.test}\n    ${test}`,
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
  const byPair = groupBy(inOrder, ({ recording }) => JSON.stringify([recording.consumer, recording.provider]));
  return [...byPair.values()].map((entries) => {
    const { consumer, provider } = entries[0].recording;
    const interactions = entries.map(({ interaction }) => interaction);
    const asked = entries.map(({ recording }) => recording.spec ?? 4);
    const dir = entries.find(({ recording }) => recording.dir !== undefined)?.recording.dir;
    return { consumer, provider, interactions, dir, spec: commonSpecification(asked, interactions) };
  });
}

export function pactJsonOf(pact: RecordedPact, spec: Specification): JsonObject {
  const { interactions } = pact;
  const reply = spec < 4 && interactions.find(({ type }) => type === 'Synchronous/Messages');
  if (reply)
    throw codedError('mixed-v3-pact', `"${reply.description}" is a request and a reply, which only V4 can hold.`);
  return writePact(
    pact,
    spec === 4 ? interactions : interactions.map((one) => writeInteraction(toModel(one), spec)),
    spec,
  );
}

export function toModel(written: WrittenInteraction): RecordedInteraction {
  const source = `The interaction "${written.description}"`;
  const interaction = readInteraction(written, 4, source);
  if (interaction.kind === 'unsupported') throw codedError('invalid-contract', `${source}: ${interaction.reason}`);
  return interaction;
}
