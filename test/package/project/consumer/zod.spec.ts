// A test that imports zod as an ES module has another copy of it than Handfast, which requires it.
import assert from 'node:assert/strict';
import { HandfastError, schema } from 'handfast';
import { z } from 'zod';
import { Product } from '../shop';

test("refuses a bad example in zod's words", () => {
  assert.throws(
    () => schema(Product, { id: 1, name: 'Mug', price: -1, currency: 'EUR' }),
    (error) => error instanceof HandfastError && /price: Too small/.test(error.message),
  );
});

test('takes a schema with an asynchronous refinement', () => {
  const Named = z.object({ name: z.string().refine(async (name) => name !== '') });
  assert.doesNotThrow(() => schema(Named, { name: 'Mug' }));
});

test('lets a field with a default be absent, though its refinement is asynchronous', () => {
  const name = z.string().default('Mug');
  assert.doesNotThrow(() => schema(z.object({ name: name.refine(async (text) => text !== '') }), {}));
});
