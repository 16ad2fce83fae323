import { join } from 'node:path';
import * as fc from 'fast-check';
import { attempt } from '../../scripts/fuzz/attempt';
import { Sandbox } from '../../scripts/fuzz/sandbox';
import { search } from '../../scripts/fuzz/search';
import { TARGETS } from '../../scripts/fuzz/targets';
import { TARGETS as FAULTY } from './faulty-targets';

// In this process, to spare loading the toolkit twice. These inputs are the same on each run.
test.each(Object.keys(TARGETS))('a short search of %s finds nothing', async (name) => {
  const [target, runs] = [TARGETS[name], name === 'openapi' ? 5 : 30];
  const result = await search(target.inputs(), (input) => attempt(target, input), { seed: 1, runs });
  expect(result.findings.map(({ detail, input }) => `${detail}\n${input}`)).toEqual([]);
  expect(result.read + result.refused).toBe(runs);
  if (name !== 'contract-typos') expect(result.read).toBeGreaterThan(0);
});

describe('the fuzzer', () => {
  test.each([
    ['typeError', /^TypeError/],
    ['overflow', /^RangeError/],
    ['noPlace', /^an unclear bad/],
  ])('finds the fault %s', async (fault, signature) => {
    expect(await attempt(FAULTY.named, Buffer.from(fault))).toMatchObject({
      signature: expect.stringMatching(signature),
    });
  });

  test('shrinks a finding, reports it once, and goes on', async () => {
    const inputs = fc.nat(100).map((length) => Buffer.alloc(length));
    const { findings, read } = await search(inputs, (input) => attempt(FAULTY.long, input), { seed: 1, runs: 200 });
    expect(findings.map(({ input }) => input.length)).toEqual([5]);
    expect(read).toBeGreaterThan(0);
  });

  const inChild = async (faults: string[], milliseconds: number) => {
    const sandbox = new Sandbox(join(__dirname, 'faulty-targets.ts'), { milliseconds, megabytes: 32 });
    const outcomes = [];
    try {
      for (const fault of faults) outcomes.push(await sandbox.run('named', Buffer.from(fault)));
    } finally {
      sandbox.close();
    }
    return outcomes.map(({ kind, signature }) => signature ?? kind);
  };

  test('ends a child that hangs', async () => {
    expect(await inChild(['hang'], 50)).toEqual(['a hang']);
  });

  test('replaces a polluted child, and outlives one that runs out of memory', async () => {
    const outcomes = await inChild(['refusal', 'pollution', 'nothing', 'memory'], 50_000);
    expect(outcomes).toEqual(['refused', 'prototype pollution', 'read', 'a crash']);
  });
});
