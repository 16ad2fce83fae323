import { attempt } from './attempt';
import type { Outcome, Target } from './target';

const SHARED = [Object, Object.prototype, Array.prototype, String.prototype, Function.prototype];
const countShared = (): number => SHARED.flatMap((object) => Reflect.ownKeys(object)).length;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the parent names the module
const { TARGETS } = require(process.argv[2] ?? '') as { TARGETS: Record<string, Target> };

process.on('message', ({ name, input }: { name: string; input: Buffer }) => {
  const before = countShared();
  void attempt(TARGETS[name] as Target, input).then((outcome) => {
    const polluted: Outcome = {
      kind: 'finding',
      signature: 'prototype pollution',
      detail: 'A built-in object has a new key.',
    };
    process.send?.(countShared() === before ? outcome : polluted);
  });
});
process.send?.('ready');
