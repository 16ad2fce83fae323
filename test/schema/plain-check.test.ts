import fc from 'fast-check';
import { fromZod } from '../../src/core/schema/from-zod';
import { plainCheck } from '../../src/core/schema/plain-check';
import { Validator } from '../../src/core/schema/validator';
import { runs, seedOr } from '../support/search';
import { generatedSchema } from './generated-schemas';

test('the check without Ajv gives the answers of Ajv', () => {
  const answers = { true: 0, false: 0 };
  const trials = generatedSchema.chain((made) => fc.tuple(fc.constant(made), fc.array(made.values, { minLength: 8 })));
  fc.assert(
    fc.property(trials, ([{ zod }, values]) => {
      const { schema } = fromZod(zod);
      const check = plainCheck(schema);
      for (const value of check ? JSON.parse(JSON.stringify(values)) : []) {
        expect([schema, value, check(value)]).toEqual([schema, value, Validator.of(schema).compiled()(value)]);
        answers[String(check(value))] += 1;
      }
    }),
    { seed: seedOr(1), numRuns: runs(400) },
  );
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(200);
});

test.each([
  [{ minLength: 2 }, '😀', false],
  [{ maxLength: 1 }, '😀', true],
  [{ required: ['toString'] }, {}, false],
  [{ required: [''] }, {}, false],
  [{ properties: { a: {} }, additionalProperties: false }, { constructor: 1 }, false],
  [{ properties: { a: { type: 'null' } } }, { a: null }, true],
])('%j on %j', (schema, value, expected) => {
  expect([plainCheck(schema)(value), Validator.of(schema as object).compiled()(value)]).toEqual([expected, expected]);
});

test.each([{ minimun: 1 }, { minimum: '1' }, { type: 'text' }, { enum: [] }, { items: { const: 1 } }, { toString: 1 }])(
  '%j is left to Ajv',
  (schema) => expect(plainCheck(schema)).toBeUndefined(),
);
