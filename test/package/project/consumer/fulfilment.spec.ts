import assert from 'node:assert/strict';
import { contract, schema } from 'handfast';
import { Restocked } from '../shop';

test('counts new stock', () =>
  contract({ consumer: 'fulfilment', provider: 'shop' })
    .interaction('a product was restocked')
    .message({ contents: schema(Restocked, { productId: 1, count: 5 }), metadata: { topic: 'stock' } })
    .run(({ contents }) => assert.equal(contents.count, 5)));
