import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeMigration } from '../../src/migrate/lines';
import { migrateProject } from '../../src/migrate/migrate';
import { rewriteImports } from '../../src/migrate/rewrite';
import { scratchFolder } from '../support/recording';

const P = '@pact-foundation/pact';

test.each([
  [16, `import { Pact, Matchers } from '${P}';`, `import { Pact, Matchers } from 'handfast/pact';`],
  [
    15,
    `import { Pact, Matchers as M, type PactOptions, PactV3 } from "${P}"`,
    `import { PactV2 as Pact, MatchersV2 as M, type PactV2Options as PactOptions, PactV3 } from "handfast/pact"`,
  ],
  [
    15,
    `const { Pact, Matchers: { like } } = require('${P}');`,
    `const { PactV2: Pact, MatchersV2: { like } } = require('handfast/pact');`,
  ],
  [15, `const Pact = require(\`${P}\`).Pact;`, 'const Pact = require(`handfast/pact`).PactV2;'],
  [15, `const { Pact } = await import('${P}');`, `const { PactV2: Pact } = await import('handfast/pact');`],
  [15, `import('${P}').then(use);`, `import('handfast/pact/v15').then(use);`],
  [15, `export { Pact } from '${P}';`, `export { PactV2 as Pact } from 'handfast/pact';`],
  [15, `import * as pact from '${P}';`, `import * as pact from 'handfast/pact/v15';`],
  [15, `import pact = require('${P}');`, `import pact = require('handfast/pact/v15');`],
  [
    16,
    `let pact: import('${P}').PactV3; jest.mock('${P}');`,
    `let pact: import('handfast/pact').PactV3; jest.mock('handfast/pact');`,
  ],
  [
    16,
    `import { like, AnyTemplate } from '${P}/src/dsl/matchers';`,
    `import { like, AnyTemplate } from 'handfast/pact/matchers-v2';`,
  ],
  [16, `import { integer } from '${P}/src/v3/matchers.js';`, `import { integer } from 'handfast/pact/matchers-v3';`],
  [16, `import { HTTPMethods } from '${P}/src/common/request';`, `import { HTTPMethods } from 'handfast/pact';`],
  [16, `import { Pact } from '${P}/src/httpPact';`, `import { PactV2 as Pact } from 'handfast/pact';`],
  [15, `import { pactWith } from 'jest-pact';`, `import { pactWith } from 'handfast/jest-pact';`],
  [15, `import { pactWith } from 'jest-pact/dist/v3';`, `import { pactWith } from 'handfast/jest-pact/v3';`],
])('from pact-js %i: %s', (major, before, after) => {
  const rest = `\n// from '${P}'\nconst Other = { Pact: 1 };`;

  expect(rewriteImports('a.ts', before + rest, () => major < 16)).toEqual({ text: after + rest, left: [] });
});

test.each([
  [`import { Publisher, Verifier } from '${P}';`, 'imports Publisher, which handfast/pact does not have'],
  [`const core = require('${P}-core');`, `imports ${P}-core, which Handfast does not replace`],
  [`const alias = { '${P}': './x' };`, `names ${P} outside an import`],
  [`import { Pact } from '${P}'; pact.usingPlugin({});`, 'uses a plugin, so this file stays on pact-js'],
])('leaves and lists %s', (text, reason) =>
  expect(rewriteImports('a.js', `\n${text}`, () => false)).toEqual({ text: `\n${text}`, left: [{ line: 2, reason }] }),
);

function project(files: Record<string, string | Buffer>) {
  const root = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  const migrate = (options = {}) => describeMigration(migrateProject(root, options), options['dryRun']).join('\n');
  return { migrate, bytes: (name) => readFileSync(join(root, name)) };
}

const manifest = (range, more = {}) => JSON.stringify({ ...more, devDependencies: { [P]: range } }, null, 2);
const OLD = `const { Pact } = require('${P}');`;

test('a dry run shows the diff and the commands, and a second run changes nothing', () => {
  const { migrate, bytes } = project({
    'package.json': manifest('^15.0.1'),
    'yarn.lock': '',
    'test/a.js': OLD,
    'node_modules/x/a.js': OLD,
  });

  expect(migrate({ dryRun: true })).toBe(`--- a/test/a.js
+++ b/test/a.js
@@ -1 +1 @@
-${OLD}
+const { PactV2: Pact } = require('handfast/pact');
1 file would change. Nothing was written.

Next, run:
  yarn add --dev handfast
  yarn remove ${P}`);
  expect(String(bytes('test/a.js'))).toBe(OLD);
  expect(migrate()).toContain('Changed test/a.js\nMoved the imports of 1 file');
  expect(migrate()).toContain('There is no import of pact-js to move.');
  expect(String(bytes('node_modules/x/a.js'))).toBe(OLD);
});

test('each package goes by the version that it has installed', () => {
  const { migrate, bytes } = project({
    'package.json': '{}',
    'old/package.json': manifest('*'),
    [`old/node_modules/${P}/package.json`]: '{"version":"12.1.0"}',
    'old/a.js': OLD,
    'new/package.json': manifest('16.0.0'),
    'new/a.js': OLD,
  });

  expect(migrate()).toContain(`(cd old && npm uninstall ${P})`);
  expect([bytes('old/a.js').includes('PactV2'), bytes('new/a.js').includes('PactV2')]).toEqual([true, false]);
});

test('does not guess a version that matters', () => {
  const { migrate, bytes } = project({
    'package.json': manifest('latest'),
    'a.js': `require('${P}').PactV3`,
    'b.js': OLD,
  });

  expect(() => migrate()).toThrow('What b.js imports depends on the version');
  expect(String(bytes('a.js'))).toContain(P);
  expect(migrate({ from: 16 })).toContain('2 files');
});

test.each(['utf8', 'utf16le', 'latin1'] as const)('changes no other byte of a file in %s', (encoding) => {
  const text = (module) =>
    Buffer.from(
      `${encoding === 'latin1' ? '' : '\uFEFF'}// café\r\n\timport { PactV3 } from '${module}'\r\n<a />`,
      encoding,
    );
  const { migrate, bytes } = project({ 'package.json': '{}', 'a.jsx': text(P) });
  migrate();

  expect(bytes('a.jsx')).toEqual(text('handfast/pact'));
});

test('lists what stays, and keeps pact-js while a file needs it', () => {
  const scripts = { publish: 'pact-broker publish pacts' };
  const { migrate } = project({
    'package.json': manifest('16.0.0', { scripts }),
    'a.js': `${OLD}\nx.usingPlugin()`,
    'b.js': `${OLD} {{`,
  });
  const output = migrate();

  expect(output).toMatch(
    /a\.js:2 uses a plugin.*\n {2}b\.js:1 .*cannot be parsed\n {2}package\.json:3 runs pact-broker/,
  );
  expect(output).not.toContain('uninstall');
});
