import { printable } from '../../support/text';
import type { InteractionResult, VerificationReport } from './index';
import { describeResult } from './lines';

/** XML cannot hold control characters or half a surrogate pair, not even as references. */
function xml(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

interface TestCase {
  suite: string;
  name: string;
  outcome?: { element: 'failure' | 'error' | 'skipped'; message: string; lines: string[] };
}

const ELEMENTS = { failed: 'failure', error: 'error', pending: 'skipped', skipped: 'skipped' } as const;

function toCase(result: InteractionResult, provider: string): TestCase {
  const { consumer, description, states, status, mismatches, error } = result;
  const [first] = mismatches;
  const message = error?.message ?? (first ? `${first.path}: ${first.message}` : status);
  return {
    suite: `${consumer} → ${provider}`,
    name: states.length > 0 ? `${description}, given ${states.join(' and ')}` : description,
    ...(status !== 'passed' && { outcome: { element: ELEMENTS[status], message, lines: describeResult(result) } }),
  };
}

export function junitReport({ provider = 'provider', interactions, errors }: VerificationReport): string {
  const cases: TestCase[] = [
    ...interactions.map((result) => toCase(result, provider)),
    // Without these, a run that judged nothing would show as green.
    ...errors.map(({ code, message }) => ({
      suite: 'handfast',
      name: code,
      outcome: { element: 'error' as const, message, lines: message.split('\n') },
    })),
  ];
  const suites = [...new Set(cases.map(({ suite }) => suite))].flatMap((name) => {
    const members = cases.filter(({ suite }) => suite === name);
    return [`  <testsuite name="${xml(name)}" ${counts(members)}>`, ...members.map(writeCase), '  </testsuite>'];
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${counts(cases)}>`,
    ...suites,
    '</testsuites>',
    '',
  ].join('\n');
}

function counts(cases: TestCase[]): string {
  const count = (element: string): number => cases.filter(({ outcome }) => outcome?.element === element).length;
  return `tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

function writeCase({ suite, name, outcome }: TestCase): string {
  const start = `    <testcase classname="${xml(suite)}" name="${xml(name)}"`;
  if (outcome === undefined) return `${start}/>`;
  const { element, message, lines } = outcome;
  return `${start}><${element} message="${xml(message)}">${lines.map(xml).join('\n')}</${element}></testcase>`;
}
