import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorReference } from '../../scripts/reference/errors';
import { ERROR_CODES, type Explanation } from '../../src/support/error-codes';
import { HandfastError } from '../../src/support/errors';
import { VerificationError } from '../../src/verify/report/verification-error';

const entries = Object.values(ERROR_CODES).flatMap((codes) => Object.entries<Explanation>(codes));

test('docs/reference/errors.md is current; "npm run reference" makes it so', () => {
  expect(readFileSync(join(__dirname, '../../docs/reference/errors.md'), 'utf8')).toBe(errorReference());
});

test('each code is listed once, with a cause and a fix in sentences', () => {
  expect(new Set(entries.map(([code]) => code)).size).toBe(entries.length);
  expect(entries.filter(([, { cause, fix }]) => !cause.endsWith('.') || !/^[A-Z].*\.$/.test(fix))).toEqual([]);
});

test('each symptom is quoted from the source', () => {
  const folder = join(__dirname, '../../src');
  const source = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !file.endsWith('error-codes.ts'))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
  const fragments = entries.flatMap(([, { symptom }]) => symptom.split('…').map((fragment) => fragment.trim()));

  expect(fragments.filter((fragment) => !source.includes(fragment))).toEqual([]);
});

test('the stack, which test runners print, shows the code and where it is explained', () => {
  const { stack, message } = new HandfastError('no-pacts', 'There is none.');

  expect(stack).toMatch(/^HandfastError \[no-pacts\]: There is none\.\nSee \S+errors\.md#no-pacts\n +at /);
  expect(message).toBe('There is none.');
});

test("an error of another copy of the class is an instance, but not a subclass's", () => {
  let Other: typeof HandfastError;
  jest.isolateModules(() => (Other = jest.requireActual('../../src/support/errors').HandfastError));
  const error = new Other('no-pacts', 'There is none.');

  expect(Other).not.toBe(HandfastError);
  expect([error, new Error(), null].map((each) => each instanceof HandfastError)).toEqual([true, false, false]);
  expect(error instanceof VerificationError).toBe(false);
});
