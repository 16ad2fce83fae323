// Never run. The type checker fails if one of these lines stops being an error.
import { contract, defineStates, equal, fromState, like, schema } from 'handfast';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { z as zod3 } from 'zod/v3';

const Product = z.object({
  id: z.int().brand('ProductId'),
  currency: z.enum(['USD', 'EUR']),
  price: z.string().transform(Number),
  tags: z.array(z.string()).default([]),
});

schema(Product, { id: 1, currency: 'EUR', price: '9.50' });
schema(Product, { id: fromState('id', 1), currency: equal('EUR'), price: like('1'), tags: [equal('a')] });
schema(Product, { id: 1, currency: 'EUR', price: '1', tags: ['a'] } as const);
schema(mini.object({ id: mini.int() }), { id: 1 });
// @ts-expect-error a field is missing
schema(Product, { id: 1, currency: 'EUR' });
// @ts-expect-error the value is not in the enum
schema(Product, { id: 1, currency: 'GBP', price: '1' });
// @ts-expect-error the example is the input, not the output
schema(Product, { id: 1, currency: 'EUR', price: 9.5 });
// @ts-expect-error the field is misspelt
schema(Product, { id: 1, currency: 'EUR', price: '1', tgas: [] });
// @ts-expect-error a matcher does not hide its value's type
schema(Product, { id: like('1'), currency: 'EUR', price: '1' });
// @ts-expect-error a tuple's positions keep their types
schema(z.tuple([z.string(), z.int()]), [1, 'a']);
// @ts-expect-error a loose object's named fields keep their types
schema(z.looseObject({ id: z.int() }), { id: '1' });
// @ts-expect-error zod mini is checked too
schema(mini.object({ id: mini.int() }), { id: '1' });
// @ts-expect-error and so is zod 3
schema(zod3.string(), 1);

const states = defineStates({
  'a product exists': { params: z.object({ id: z.int() }) },
  'an order exists': {
    params: z.object({ paid: z.boolean().default(false) }),
    returns: z.object({ orderId: z.int() }),
  },
  'the shop is empty': {},
});
const interaction = contract({ consumer: 'web', provider: 'shop', states }).interaction('it');

interaction.given('a product exists', { id: 1 }).given('an order exists').given('the shop is empty');
contract({ consumer: 'web', provider: 'shop' }).interaction('it').given('anything').given('else', { id: 1 });
// @ts-expect-error the state is not in the catalogue
interaction.given('a product exist', { id: 1 });
// @ts-expect-error the parameter has another type
interaction.given('a product exists', { id: '1' });
// @ts-expect-error the parameters are missing
interaction.given('a product exists');
// @ts-expect-error the state takes no parameters
interaction.given('the shop is empty', { id: 1 });
// @ts-expect-error a query value travels as text
interaction.request({ method: 'GET', path: '/', query: { filter: { a: 1 } } });
// @ts-expect-error the query is an object
interaction.request({ method: 'GET', path: '/', query: 'a=1' });
// @ts-expect-error a response cannot come before its request
void interaction.response;

const handlers = { 'a product exists': () => undefined, 'the shop is empty': () => undefined };
states.implement({
  ...handlers,
  'an order exists': { setup: ({ paid }) => ({ orderId: paid ? 1 : 2 }), teardown: ({ paid }) => paid },
});
// @ts-expect-error a handler is missing
states.implement(handlers);
// @ts-expect-error the handler returns another type
states.implement({ ...handlers, 'an order exists': () => ({ orderId: '1' }) });
