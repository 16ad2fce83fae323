import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/recording';
import { HANDFAST, Project } from './project';

const ending = (code: number, words: string) => ({ code, output: expect.stringContaining(words) });
const NODE_TEST = [process.execPath, '--test'];
const contractTest = (name: string, consumer = 'web') =>
  `const { get } = require('../../support');\nrequire('node:test').it('${name}', () => get('${name}', { consumer: '${consumer}' }));`;

function monorepo() {
  const project = new Project({});
  project.writeRaw('pnpm-workspace.yaml', 'packages: [packages/*]');
  for (const name of ['cart', 'search']) {
    project.writeRaw(`packages/${name}/package.json`, '{}');
    project.writeRaw(`packages/${name}/${name}.test.js`, contractTest(name));
  }
  const recordIn = (name: string, ...flags: string[]) =>
    run(HANDFAST[0], [HANDFAST[1], 'record', ...flags, '--', ...NODE_TEST], {
      cwd: join(project.root, 'packages', name),
    });
  const publish = (...words: string[]) =>
    project.handfast('publish', 'packages/*/pacts', '--consumer-app-version', ...words);
  return { project, recordIn, publish };
}

test("each package records its part of a consumer's pact, and publish refuses while one is missing", async () => {
  const { project, recordIn, publish } = monorepo();
  await Promise.all([recordIn('cart'), recordIn('search')]);
  expect(project.note('packages/cart/pacts/web-api.json')).toEqual({
    providers: ['api'],
    whole: true,
    part: 'packages/cart',
  });
  expect((await publish('1')).code).toBe(0);

  rmSync(join(project.root, 'packages/search/pacts'), { recursive: true });
  expect(await publish('2')).toMatchObject(ending(2, 'web also has contract tests in packages/search'));
  expect(await publish('2', '--allow-missing-parts')).toMatchObject(ending(0, 'no longer asks api for "search"'));

  rmSync(join(project.root, 'packages/search/search.test.js'));
  expect((await publish('3')).code).toBe(0);
});

test("one package does not overwrite another's pact", async () => {
  const { recordIn } = monorepo();
  await recordIn('cart', '--pact-dir', '../../pacts');
  expect(await recordIn('search', '--pact-dir', '../../pacts')).toMatchObject(
    ending(2, 'was recorded in packages/cart'),
  );
});

test('around a task runner, a cached package and removed variables are both noticed', async () => {
  const { project } = monorepo();
  expect(await project.record([...NODE_TEST, 'packages/cart/cart.test.js'])).toMatchObject(ending(2, 'from its cache'));
  expect(await project.record(['env', '-u', 'HANDFAST_SPOOL', ...NODE_TEST])).toMatchObject(
    ending(2, 'a task runner has removed its HANDFAST_* variables'),
  );
  expect(project.files()).toEqual([]);
});
