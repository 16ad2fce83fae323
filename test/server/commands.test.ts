import { writeFileSync } from 'node:fs';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { startBroker as startFake } from '../broker/servers';
import { scratchFile } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { makeCertificates } from '../support/certificates';

const run = (line: string, ...more: string[]) => runBrokerCommand([...line.split(' '), ...more]);

test('tokens are created, used, listed and revoked', async () => {
  const { url, database } = await startBroker();
  const created = await run(`token create --scope write -a web --description CI --database ${database}`);
  const token = created.stdout.trim();
  const id = token.split('_')[1];
  const save = (application: string) => run(`create-or-update-version -a ${application} -e 1 -b ${url} -k ${token}`);
  expect(await save('web')).toMatchObject({ exitCode: 0, stderr: '' });
  expect(await save('shop')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('limited to the') });

  expect((await run(`token revoke ${id} --database ${database}`)).stdout).toBe(`Revoked the token ${id}.\n`);
  expect(await save('web')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('revoked') });
  expect((await run(`token list --database ${database}`)).stdout).toMatch(
    new RegExp(`^${id} +write +web +[\\d-]{10} +[\\d-]{10} +CI$`, 'm'),
  );
  const mistyped = await run(`token revoke ${token}x --database ${database}`);
  expect(mistyped).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('no such token') });
  expect(mistyped.stderr).not.toContain(token);
});

describe('which broker', () => {
  test('the variables name a server and its user, and --database outranks them', async () => {
    const { url, database } = await startBroker({ users: [{ username: 'ci', password: 'secret', scope: 'read' }] });
    Object.assign(process.env, {
      PACT_BROKER_BASE_URL: url,
      PACT_BROKER_USERNAME: 'ci',
      PACT_BROKER_PASSWORD: 'secret',
    });
    expect(await run('list-environments')).toMatchObject({ exitCode: 0, stderr: '' });
    expect((await run(`list-environments --database ${database}`)).stderr).toContain('Using the embedded database');
    expect((await run(`list-environments --database ${database} -b ${url}`)).stderr).toContain('not both');
  });

  test('a private CA comes from a flag', async () => {
    const { ca, server: tls } = makeCertificates();
    const { url } = await startFake({ tls });
    const file = scratchFile('ca.pem');
    writeFileSync(file, ca);
    const errorOf = async (flags: string) => (await run(`can-i-merge -a web -e 1 -b ${url} ${flags}`)).stderr;
    expect(await errorOf('--retries 1')).toContain('untrusted-certificate');
    // The fake has no matrix, so its 404 shows that the connection was made.
    expect(await errorOf(`--ssl-certificate ${file}`)).toContain('404');
    expect(await errorOf('--skip-ssl-verification')).toContain('404');
  });

  test('a custom header reaches the broker', async () => {
    const { url } = await startBroker({ users: [{ username: 'ci', password: 'secret', scope: 'read' }] });
    const header = `Authorization: Basic ${btoa('ci:secret')}`;
    expect(await run(`list-environments -b ${url} --custom-header`, header)).toMatchObject({ exitCode: 0 });
    expect((await run(`list-environments -b ${url} --custom-header`, 'A: b\nC: d')).stderr).toContain('on one line');
  });
});

test.each([
  'list-environments --database a.db --database postgres://me:hunter2@db/x',
  'list-environments --broker-tokn=hunter2',
  'list-environments -zhunter2',
])('a usage error shows no secret: %s', async (line) => {
  expect(await run(line)).toEqual({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error: (?![^]*hunter2)/),
  });
});
