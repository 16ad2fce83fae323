import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorReference } from '../../scripts/reference/errors';
import { ERROR_CODES } from '../../src/support/error-codes';
import { HandfastError } from '../../src/support/errors';
import { VerificationError } from '../../src/verify/results/verification-error';

const entries = Object.values(ERROR_CODES).flatMap((codes) => Object.entries(codes));

test('docs/reference/errors.md is current; "npm run reference" makes it so', () => {
  expect(readFileSync(join(__dirname, '../../docs/reference/errors.md'), 'utf8')).toBe(errorReference());
});

test('each code is listed once, with a cause and a next step', () => {
  expect(new Set(entries.map(([code]) => code)).size).toBe(entries.length);
  expect(entries.filter(([, advice]) => !/^.+\. [A-Z].*\.$/.test(advice))).toEqual([]);
});

test('the stack, which test runners print, shows the code', () => {
  const { stack, message } = new HandfastError('no-pacts', 'There is none.');

  expect(stack).toMatch(/^HandfastError \[no-pacts\]: There is none\.\n +at /);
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
