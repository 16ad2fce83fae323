import type { TestSetup } from './test-setup';

export function consumerTest(setup: TestSetup, consumer: string, provider: string): string {
  const isNode = setup.runner === 'node:test';
  const imports = {
    ...(isNode && { 'node:assert/strict': '{ equal }' }),
    ...runnerImport(setup, isNode ? '{ test }' : '{ expect, test }'),
    handfast: '{ contract, schema }',
    zod: '{ z }',
  };
  return `${preamble(setup, imports)}

// TODO: import your own schema and client in place of these two, so that the contract tests the code that you ship.
const Product = z.object({ id: z.int(), name: z.string() });

async function getProduct(${setup.isTypeScript ? 'baseUrl: string, id: number' : 'baseUrl, id'}) {
  const response = await fetch(\`\${baseUrl}/products/\${id}\`);
  return Product.parse(await response.json());
}

const api = contract({ consumer: ${literal(consumer)}, provider: ${literal(provider)} });

test('gets a product', () =>
  api
    .interaction('a product by id')
    .given('a product exists', { id: 1 })
    .request({ method: 'GET', path: '/products/1' })
    .response({ status: 200, body: schema(Product, { id: 1, name: 'Mug' }) })
    .run(async ({ url }) => {
      const product = await getProduct(url, 1);
      ${isNode ? "equal(product.name, 'Mug')" : "expect(product.name).toBe('Mug')"};
    }));
`;
}

export function providerTest(setup: TestSetup, provider: string, pactFolder: string): string {
  const { isTypeScript } = setup;
  const imports = {
    ...runnerImport(setup, '{ test }'),
    handfast: isTypeScript ? '{ verify, type VerifyOptions }' : '{ verify }',
  };
  return `${preamble(setup, imports)}

test(${literal(`${provider} keeps its contracts`)}, async () => {
  const { PROVIDER_VERSION: providerVersion, PROVIDER_BRANCH: providerBranch } = process.env;
  await verify({
    provider: ${literal(provider)},
    // With a version, as in CI, the pacts come from the broker and the results go back there.
    ...(providerVersion === undefined
      ? { pacts: [${literal(pactFolder)}] }
      : { providerVersion, providerBranch, publishResults: true }),
    states: {
      'a product exists': () => {
        // TODO: one handler for each state in the pacts. It gets the state's parameters, and sets up the data.
      },
    },
    // TODO: replace the next line with \`app\` (an Express app or any request listener) or \`providerBaseUrl\`.
    ...placeholder(),
  });
}${setup.runner === 'node:test' ? '' : ', 60_000'});

// Delete all that follows once the real app is in place.
test.todo('verify the real app in place of the PLACEHOLDER');

function placeholder()${isTypeScript ? ': VerifyOptions' : ''} {
  console.warn('WARNING: THIS VERIFIES A PLACEHOLDER, NOT YOUR APP. A pass proves nothing, and is not published.');
  return {
    publishResults: false,
    app: (request, response) => {
      response.writeHead(request.url === '/products/1' ? 200 : 404, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ id: 1, name: 'Placeholder' }));
    },
  };
}
`;
}

function runnerImport({ testModule }: TestSetup, names: string): Record<string, string> {
  return testModule === undefined ? {} : { [testModule]: names };
}

function preamble({ runner, hasDom, usesImport }: TestSetup, imports: Record<string, string>): string {
  const lines = Object.entries(imports).map(([module, names]) =>
    usesImport ? `import ${names} from '${module}';` : `const ${names} = require('${module}');`,
  );
  return [...(hasDom ? [`/** @${runner.toLowerCase()}-environment node */`] : []), ...lines].join('\n');
}

function literal(text: string): string {
  return /^[\w ./@-]*$/.test(text) ? `'${text}'` : JSON.stringify(text);
}
