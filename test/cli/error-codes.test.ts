import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HandfastError } from '../../src/errors';

const ROOT = join(__dirname, '../..');

/** Each way in which the source gives a code to an error, and the files in which it means that. */
const WAYS: [RegExp, RegExp][] = [
  [/(?:HandfastError|super|\bfailure)\(\s*'([\w-]+)'/g, /./],
  [/(?:code:|\b(?:HUNG|FAILED|code) =|code \?\?|code :) '([a-z-]+)'/g, /^(verify|files|broker.http.exchange)\b/],
  [/'([a-z]+-failed)'/g, /^verify\b/],
  [/(?:\d:|\?\?) '([a-z-]+)'/g, /^broker.http.refusal\b/],
];

test('docs/errors.md lists each code in the source once, with a cause and a next step, and no other', () => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' });
  const inSource = files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => {
      const text = readFileSync(join(ROOT, 'src', file), 'utf8');
      return WAYS.flatMap(([way, where]) => (where.test(file) ? [...text.matchAll(way)] : []));
    });
  const onPage = readFileSync(join(ROOT, 'docs/errors.md'), 'utf8').matchAll(/^- `([\w-]+)`: .+\. [A-Z].*\.$/gm);

  expect([...onPage].map(([, code]) => code).sort()).toEqual([...new Set(inSource.map(([, code]) => code))].sort());
});

test('the stack, which test runners print, shows the code', () => {
  const { stack, message } = new HandfastError('no-pacts', 'There is none.');

  expect(stack).toMatch(/^HandfastError \[no-pacts\]: There is none\.\n +at /);
  expect(message).toBe('There is none.');
});
