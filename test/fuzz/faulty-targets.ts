import { HandfastError } from '../../src/support/errors';

const FAULTS = {
  hang() {
    for (;;);
  },
  typeError: () => null.length,
  overflow: () => FAULTS.overflow() + 1,
  pollution: () => Object.assign(Object.prototype, { polluted: true }),
  memory() {
    // V8's report of its own end would only litter the test's output.
    require('node:fs').closeSync(2); // eslint-disable-line @typescript-eslint/no-require-imports
    for (const kept = []; ;) kept.push(new Array(1e6).fill(0));
  },
  noPlace() {
    throw new HandfastError('bad', 'Something is wrong.');
  },
  refusal() {
    throw new HandfastError('bad', 'Line 1 is wrong.');
  },
  nothing() {},
};

export const TARGETS = {
  named: { run: (input: Buffer) => FAULTS[input.toString()](), place: /^Line/ },
  long: { run: (input: Buffer) => input.length >= 5 && FAULTS.typeError(), place: /^Line/ },
};
