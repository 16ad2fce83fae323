import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { ROOT, run, scratchFolder } from '../support/recording';

test('the printed steps lead from an empty project to a yes, and the placeholder earns none', async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules/handfast'));
  symlinkSync(join(ROOT, 'node_modules/zod'), join(cwd, 'node_modules/zod'));
  symlinkSync('../handfast/dist/cli/main.js', join(cwd, 'node_modules/.bin/handfast'));
  writeFileSync(join(cwd, 'package.json'), '{ "name": "@acme/web", "type": "module" }');
  const env = { PATH: [join(cwd, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(delimiter) };

  async function paste(command: string, code = 0): Promise<string> {
    // npx would find the same program, only more slowly.
    const outcome = await run('sh', ['-c', command.replace(/^npx /, '')], { cwd, env });
    expect({ command, ...outcome }).toEqual({ command, code, output: expect.any(String) });
    return outcome.output;
  }
  const stepsOf = async (command: string) => (await paste(command)).match(/(?<=^ {2})\S.*/gm);

  const [record, publish, initProvider, askForConsumer] = await stepsOf('handfast init --provider shop');
  expect(await paste(record)).toContain('wrote pacts/web-shop.json');
  await paste(publish);
  const [verify, verifyAndPublish, askForProvider, recordDeployment] = await stepsOf(initProvider);
  expect(await paste(verify)).toContain('THIS VERIFIES A PLACEHOLDER');
  await paste(verifyAndPublish);
  await paste(askForProvider, 1);

  const file = join(cwd, 'test/shop.provider.test.js');
  const app = `app: (_, reply) => reply.setHeader('content-type', 'application/json').end('{"id":1,"name":"Cup"}')`;
  writeFileSync(file, readFileSync(file, 'utf8').replace('...placeholder()', app).split('// Delete all')[0]);
  for (const step of [verifyAndPublish, askForProvider, recordDeployment]) await paste(step);
  expect(await paste(askForConsumer)).toMatch(/shop.*first/);
});
