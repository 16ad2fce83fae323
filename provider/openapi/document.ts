import { ErrorEnvelope } from '../http/api-error';
import { NewOrder, NewOrderHeaders, NewPayment, Order, OrderProgress } from '../orders/schemas';
import { Product, ProductPage, ProductQuery } from '../products/schemas';
import { NewUser, User } from '../users/schemas';
import { answer, inputOf, json, outputOf, parameters, type Answer } from './describe';

const REFUSALS = {
  400: 'The request is malformed, or a parameter is bad or unknown.',
  401: 'There is no valid API key.',
  402: 'The payment was declined.',
  403: 'The key may only read.',
  404: 'There is no such resource.',
  409: 'The request conflicts with what has happened before.',
  413: 'The body is over 16 kB.',
  422: 'The body has bad or unknown fields.',
  429: "The key's limit for the minute is used up.",
  500: "A fault of the shop's.",
  503: 'The payment could not be confirmed. It is safe to repeat.',
};
type Refusal = keyof typeof REFUSALS;

const ANYWHERE: Refusal[] = [400, 401, 429, 500];
const WITH_BODY: Refusal[] = [403, 409, 413, 422];

function responses(status: number, success: Answer, ...refusals: Refusal[]): object {
  const refused = [...ANYWHERE, ...refusals].map((each) => [each, { $ref: `#/components/responses/${each}` }] as const);
  return { [status]: answer(success), ...Object.fromEntries(refused) };
}

const id = { name: 'id', in: 'path', required: true, schema: { type: 'integer', minimum: 1 } };

function reading(success: Answer, more: object = {}): object {
  return { parameters: [id], get: { ...more, responses: responses(200, success, 404) } };
}

const paths = {
  '/products': {
    get: {
      parameters: parameters('query', ProductQuery),
      responses: responses(200, { description: 'A page of products.', body: 'ProductPage' }),
    },
  },
  '/products/{id}': reading({ description: 'The product.', body: 'Product' }),
  '/users': {
    post: {
      requestBody: { required: true, content: json('NewUser') },
      responses: responses(201, { description: 'The new user.', body: 'User', headers: ['Location'] }, ...WITH_BODY),
    },
  },
  '/users/{id}': reading({ description: 'The user.', body: 'User' }),
  '/customers/{id}': reading(
    { description: 'The user.', body: 'User', headers: ['Deprecation', 'Sunset', 'Link'] },
    { deprecated: true },
  ),
  '/orders': {
    post: {
      parameters: parameters('header', NewOrderHeaders),
      requestBody: { required: true, content: json('NewOrder') },
      responses: responses(
        201,
        { description: 'The new order.', body: 'Order', headers: ['Location', 'Idempotency-Replayed'] },
        ...WITH_BODY,
      ),
    },
  },
  '/orders/{id}': {
    ...reading({ description: 'The order.', body: 'Order' }),
    delete: { responses: responses(204, { description: 'The order is cancelled.' }, 403, 404, 409) },
  },
  '/orders/{id}/payment': {
    parameters: [id],
    post: {
      requestBody: { content: json('NewPayment') },
      responses: responses(202, { description: 'Accepted.', headers: ['Location'] }, ...WITH_BODY, 402, 404, 503),
    },
  },
  '/orders/{id}/status': reading({ description: "The order's status.", body: 'OrderProgress' }),
};

function mapValues<T>(items: Record<string, T>, change: (item: T, name: string) => object): Record<string, object> {
  return Object.fromEntries(Object.entries(items).map(([name, item]) => [name, change(item, name)]));
}

/** Made from the schemas that the routes parse with. `write.ts` saves it as `provider/openapi.yaml`. */
export const shopDocument = {
  openapi: '3.1.0',
  info: { title: 'Shop', version: '1' },
  security: [{ apiKey: [] }],
  paths,
  components: {
    securitySchemes: { apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key' } },
    responses: mapValues(REFUSALS, (description, status) =>
      answer({ description, body: 'ErrorEnvelope', headers: status === '429' ? ['Retry-After'] : [] }),
    ),
    schemas: {
      ...mapValues({ Product, ProductPage, User, Order, OrderProgress, ErrorEnvelope }, outputOf),
      ...mapValues({ NewUser, NewOrder, NewPayment }, inputOf),
    },
  },
};
