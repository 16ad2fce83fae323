import { ChildWorker, type Stopped } from '../../../child-worker';
import type { Page as Slice } from '../../../database/page';
import type { InteractionOutcome } from '../../verification';
import type { ListedChanges, RenderedChanges } from './changes';
import type { Manual } from './manual';
import type { NamedEntry } from './named-entries';

/** What each job takes, and what it gives. */
export interface Jobs {
  manual: [{ text: string; search: string; slice: Slice; only?: string }, Manual];
  changes: [{ before: string; after: string; slice: Slice }, RenderedChanges];
  named: [
    { text: string; names: Pick<InteractionOutcome, 'id' | 'description' | 'success'>[] },
    { entries: NamedEntry[] },
  ];
  changeList: [{ before: string; after: string; previousVersion: string }, ListedChanges];
}

export type RendererJob = { [Name in keyof Jobs]: { name: Name; input: Jobs[Name][0] } }[keyof Jobs];

/** A pact's rules and schemas can take any time to read. This is apart from the gate's checker, so no page holds up a deployment. */
const renderer = new ChildWorker<object, { type: 'rendered'; output: unknown }>(
  () => require.resolve('./renderer-main'),
  { timeoutMs: 8000, memoryMb: 1024 },
);

export async function render<Name extends keyof Jobs>(
  name: Name,
  input: Jobs[Name][0],
): Promise<Jobs[Name][1] | Stopped> {
  const reply = await renderer.run({ name, input });
  return reply.type === 'stopped' ? reply : (reply.output as Jobs[Name][1]);
}
