import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { sayServerIsNotAsked } from '../../src/cli/server/database-option';
import { verify } from '../../src/verify/verify';
import { startBroker as startFake } from '../broker/servers';
import { scratchFile, Story } from '../broker/support';
import { documentWith } from '../openapi/documents';
import { startBroker } from '../support/broker-server';

function run(line: string) {
  const document = scratchFile('api.json');
  writeFileSync(document, JSON.stringify(documentWith()));
  return runBrokerCommand(line.split(' ').map((word) => (word === 'DOCUMENT' ? document : word)));
}

describe('PACT_BROKER_BASE_URL', () => {
  test("leads check to the server's pacts, unless a database is named", async () => {
    const { url, database } = await startBroker();
    await (await Story.begin(database)).publish('web 1', 'shop');
    process.env.PACT_BROKER_BASE_URL = url;
    const broken = { exitCode: 1, stdout: expect.stringContaining('breaks web 1') };
    expect(await run('check DOCUMENT --provider shop')).toEqual({
      ...broken,
      stderr: 'The broker has no earlier document, so no finding is known to be new. Name one with --against.\n',
    });
    expect(await run(`check DOCUMENT --provider shop --database ${database}`)).toEqual({
      ...broken,
      stderr: expect.stringContaining('Using the embedded database'),
    });
    expect((await run(`check DOCUMENT --provider shop --database ${database} -b ${url}`)).stderr).toContain('not both');
  });

  test.each(['check DOCUMENT', 'usage', 'stub'])("keeps the token of %s from another host's pact", async (command) => {
    const [broker, other] = [await startFake(), await startFake()];
    const sent: unknown[] = [];
    other.intercept(/./, (response) => {
      sent.push(response.req.headers.authorization);
      response.writeHead(401).end();
    });
    Object.assign(process.env, { PACT_BROKER_BASE_URL: broker.url, PACT_BROKER_TOKEN: 'secret-token' });
    const { stderr } = await run(`${command} ${other.url}/pact.json`);
    expect(sent).toEqual([undefined]);
    expect(stderr).toMatch(/^(?!.*PACT_BROKER_TOKEN).*No credentials were sent/);
  });

  test('never stands for the embedded database when it is empty', async () => {
    process.env.PACT_BROKER_BASE_URL = '';
    expect((await run('check DOCUMENT --provider shop')).stderr).toContain('is empty');
    await expect(verify({ provider: 'shop', app: () => undefined })).rejects.toThrow('is empty');
  });

  test.each([
    ['.handfast/broker.db', 'http://127.0.0.1:9292', 1],
    ['named.db', 'http://127.0.0.1:9292', 0],
    ['.handfast/broker.db', '', 0],
  ])("is not for an operator's command on %s, and as %j earns %d warning", (database, url, count) => {
    process.env.PACT_BROKER_BASE_URL = url;
    const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    sayServerIsNotAsked({ database });
    const said = write.mock.calls.map(([text]) => text);
    write.mockRestore();
    expect(said).toEqual(Array(count).fill(expect.stringContaining('ignores PACT_BROKER_BASE_URL')));
  });
});

test("a server's refusal starts with what to correct", async () => {
  const { url } = await startBroker({ users: [{ username: 'ci', password: 'secret', scope: 'read' }] });
  const ask = `can-i-deploy -a web -e 1 --to-environment test -b ${url}`;
  expect((await run(ask)).stderr).toMatch(/^This broker needs a token.*Set PACT_BROKER_TOKEN/);
  expect((await run(`${ask} -u ci -p secret`)).stderr).toMatch(
    /^The broker has no application "web"\. \[broker-refused\]\n$/,
  );
});

test('a folder in the place of the document is called a folder', async () => {
  expect((await run(`check ${dirname(scratchFile())} DOCUMENT`)).stderr).toContain('it is a folder');
});
