import type { Stack } from './stack';
import type { TestSetup } from './test-setup';

export function consumerTest(setup: TestSetup, stack: Stack, consumer: string, provider: string): string {
  const isNode = setup.runner === 'node:test';
  const { hasGraphQL } = stack;
  // Jest needs settings of its own for msw, which only a project that runs it there has.
  const hasMsw = stack.hasMsw && setup.runner !== 'Jest';
  const hooks = hasMsw ? (isNode ? 'after, before, ' : 'afterAll, beforeAll, ') : '';
  const imports = {
    ...(isNode && { 'node:assert/strict': '{ equal }' }),
    ...runnerImport(setup, `{ ${hooks}${isNode ? '' : 'expect, '}test }`),
    handfast: `{ contract, ${hasGraphQL ? 'graphql, ' : ''}schema }`,
    ...(hasMsw && { 'handfast/msw': '{ throughMsw }', 'msw/node': '{ setupServer }' }),
    ...stack.schema.imports,
  };
  const server = `// TODO: if your tests share an msw server, import that one in place of these three lines.
const server = setupServer();
${isNode ? 'before' : 'beforeAll'}(() => server.listen());
${isNode ? 'after' : 'afterAll'}(() => server.close());

`;
  const { call, json, request, body } = hasGraphQL ? GRAPHQL : REST;
  return `${preamble(setup, imports)}

// TODO: import your own schema and client in place of these two, so that the contract tests the code that you ship.
const Product = ${stack.schema.product};
${hasGraphQL ? "const QUERY = 'query Product($id: Int!) { product(id: $id) { id name } }';\n" : ''}
async function getProduct(${setup.isTypeScript ? 'baseUrl: string, id: number' : 'baseUrl, id'}) {
  const response = await fetch(${call});
  return ${stack.schema.parse(json(setup.isTypeScript))};
}

${hasMsw ? server : ''}const api = contract({ consumer: ${literal(consumer)}, provider: ${literal(provider)}${hasMsw ? ", mock: throughMsw(server, 'https://api.example')" : ''} });

test('gets a product', () =>
  api
    .interaction('a product by id')
    .given('a product exists', { id: 1 })
    .request(${request})
    .response({ status: 200, body: ${body} })
    .run(async ({ url }) => {
      const product = await getProduct(url, 1);
      ${isNode ? "equal(product.name, 'Mug')" : "expect(product.name).toBe('Mug')"};
    }));
`;
}

const EXAMPLE = "schema(Product, { id: 1, name: 'Mug' })";

const REST = {
  call: '`${baseUrl}/products/${id}`',
  json: () => 'await response.json()',
  request: "{ method: 'GET', path: '/products/1' }",
  body: EXAMPLE,
};

const GRAPHQL = {
  call: `\`\${baseUrl}/graphql\`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ query: QUERY, variables: { id } }),
  }`,
  json: (isTypeScript: boolean) =>
    `(${isTypeScript ? '(await response.json()) as { data: { product: unknown } }' : 'await response.json()'}).data.product`,
  request: "{ method: 'POST', path: '/graphql', body: graphql(QUERY, { id: 1 }) }",
  body: `{ data: { product: ${EXAMPLE} } }`,
};

export function providerTest(setup: TestSetup, { app }: Stack, provider: string, pactFolder: string): string {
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
    // TODO: replace the next line with \`${app}\`, or with \`providerBaseUrl\`.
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
