import { join } from 'node:path';
import { ROOT, run } from './support/recording';

const eslint = (file: string, code: string) =>
  run(
    process.execPath,
    [
      '-e',
      `
    const { ESLint } = require('eslint');
    new ESLint()
      .lintText(${JSON.stringify(code)}, { filePath: ${JSON.stringify(join(ROOT, file))} })
      .then(([{ messages }]) => console.log(messages.filter(({ ruleId }) => /no-restricted/.test(ruleId)).map(({ line }) => line).join()));
  `,
    ],
    { cwd: ROOT },
  );

test('the linter holds imports to the layers, and the core to purity', async () => {
  const lines = [
    "import '../../verify/verify';",
    "import 'node:fs';",
    "import 'kysely';",
    "import '@pact-foundation/pact-core';",
    "void import('../../broker/open-broker');",
    'void process.env;',
    'void Date.now();',
    "import '../../support/real-process';",
    "void new HandfastError('mine', '');",
    "import '../../support/json';",
  ];
  expect((await eslint('src/core/schema/steps.ts', lines.join('\n'))).output.trim()).toBe('1,2,3,4,5,6,7,8,9');
});

test('a consumer test loads no database driver, no broker code and no verifier', async () => {
  const script = `
    require('handfast').contract({ consumer: 'web', provider: 'api' })
      .interaction('it').request({ method: 'GET', path: '/' }).response({ status: 200 }).run(({ url }) => fetch(url))
      .then(() => console.log(Object.keys(require.cache).join('\\n')));`;

  const { output } = await run(process.execPath, ['-e', script], { cwd: ROOT });

  expect(output).toMatch(/dist.record.mock.server/);
  expect(output).not.toMatch(/libsql|kysely|axios|dist.(broker|core.gate)|dist.verify.session/);
});
