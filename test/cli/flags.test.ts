import { runBrokerCommand as handfast } from '../../scripts/conformance/gate/run-broker-command';
import { nameOf, runnableCommands } from '../../scripts/reference/commands';
import { createProgram } from '../../src/cli/program';

test.each([
  ['can-i-deplyo --version 1', 'Did you mean can-i-deploy?'],
  ['deploy', 'Did you mean can-i-deploy or record-deployment?'],
  ['record_deployment', 'Did you mean record-deployment?'],
  ['help verfy', 'Did you mean verify?'],
  ['token creat', 'Did you mean create?'],
  ['xyzzy', '--help lists the commands'],
  ['--verison', 'Did you mean --version?'],
  ['--version can-i-deploy', 'the command must come before --version'],
  ['list-environments --pacticipant web', "unknown option '--pacticipant'"],
  ['can-i-deploy --pacticpant web', 'Did you mean --pacticipant?'],
  ['can-i-deploy -a web --to-env production', 'Did you mean --to-environment?'],
  ['can-i-deploy -a web --toEnvironment=production', 'Did you mean --to-environment?'],
  ['publish pacts --consumer-version 1', 'Did you mean --consumer-app-version?'],
  ['verify --publish', 'Did you mean --publish-verification-results?'],
  ['verify --broker-url x', 'Did you mean --broker-base-url?'],
  ['stub --provider-name shop', 'Did you mean --provider?'],
  ['record --pactdir x -- jest --help', 'Did you mean --pact-dir?'],
  ['token create --scop read', 'Did you mean --scope?'],
  ['verify -z', '--help lists the options'],
  ['publish pacts -a 1 -h main', '-h asks for help, and takes no value'],
  ['verify pacts -h localhost', '-h asks for help, and takes no value'],
  ['stub --port 65536', "'--port <port>' argument '65536' is invalid"],
  ['list-environments -o xml', "'-o, --output <format>' argument 'xml' is invalid"],
  ['record --spec 5 jest', "'--spec <3|4>' argument '5' is invalid"],
  ['can-i-deploy -a web -e --dry-run', "'-e, --version <version>' argument '--dry-run' is invalid"],
  ['list-environments -b nowhere', '--broker-base-url'],
  ['serve --base-url nowhere', '(--base-url)'],
  ['token', 'Usage: handfast token'],
])('%s exits with 2 and says: %s', async (line, advice) => {
  expect(await handfast(line.split(' '))).toEqual({ exitCode: 2, stdout: '', stderr: expect.stringContaining(advice) });
});

test.each([
  'list-environments --broker-tokn=s3cret',
  'list-environments -Ks3cret',
  'list-environments -b http://me:s3cret@127.0.0.1:1 -b http://me:s3cret@127.0.0.1:2',
])('the refusal of %s holds no secret', async (line) => {
  const { exitCode, stderr } = await handfast(line.split(' '));

  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/^error: /)]);
  expect(stderr).not.toContain('s3cret');
});

test('each --output takes text and json', () => {
  const outputs = runnableCommands(createProgram()).flatMap(({ options }) =>
    options.filter((one) => one.long === '--output'),
  );

  expect(outputs.length).toBeGreaterThan(20);
  for (const { argChoices } of outputs) expect(argChoices).toEqual(expect.arrayContaining(['text', 'json']));
});

/** As first released. Scripts depend on these, so the list may only grow. */
const RELEASED: Record<string, string> = {
  record: '--pact-dir --spec --require-variants --whole --shard',
  merge: '--pact-dir --spec --require-variants',
  verify: `--provider --provider-base-url --header --ready-path --ca-cert --client-cert --client-key
    --disable-ssl-verification --states --provider-states-setup-url --ignore-states --database
    -b --broker-base-url --broker-token --broker-username --broker-password
    --consumer-version-selectors --consumer-version-tags --enable-pending
    --include-wip-pacts-since --ignore-no-pacts-error --publish-verification-results
    --provider-app-version --provider-version-branch --provider-version-tag --build-url
    --report -o --output --filter-consumer --filter-description --filter-state
    --filter-no-state --ready-timeout --request-timeout --state-timeout --engine-timeout
    --engine-memory`,
  publish: `-a --consumer-app-version --branch -t --tag --build-url -o --output --database -b
    --broker-base-url`,
  'can-i-deploy': `-a --pacticipant -e --version -l --latest --tag --branch --main-branch --ignore
    --to-environment --to --dry-run -o --output --database -b --broker-base-url`,
  'can-i-merge': `-a --pacticipant -e --version -l --latest --tag --branch --main-branch --ignore --dry-run
    -o --output --database -b --broker-base-url`,
  'record-deployment': `-a --pacticipant -e --version --application-instance --environment -o --output --database
    -b --broker-base-url`,
  'record-undeployment': `-a --pacticipant --application-instance --environment -o --output --database -b
    --broker-base-url`,
  'record-release': '-a --pacticipant -e --version --environment -o --output --database -b --broker-base-url',
  'record-support-ended': '-a --pacticipant -e --version --environment -o --output --database -b --broker-base-url',
  'create-environment': `--name --display-name --production --contact-name --contact-email-address -o --output
    --database -b --broker-base-url`,
  'list-environments': '-o --output --database -b --broker-base-url',
  'create-or-update-version': `-a --pacticipant -e --version --branch -t --tag -o --output --database -b
    --broker-base-url`,
};

test.each(Object.entries(RELEASED))('%s keeps its released flags', (name, flags) => {
  const { options } = runnableCommands(createProgram()).find((command) => nameOf(command) === name);

  // The next test holds --pacticipant to --app.
  const expected = flags.replace('--pacticipant', '--app').split(/\s+/);
  expect(options.flatMap(({ short, long }) => [short, long])).toEqual(expect.arrayContaining(expected));
});

const TAKING_APP = runnableCommands(createProgram()).filter(({ options }) =>
  options.some(({ long }) => long === '--app'),
);

test.each(TAKING_APP.map(nameOf))('%s takes --app, -a and --pacticipant alike', (name) => {
  for (const words of [
    ['--app', 'web'],
    ['--app=web'],
    ['-a', 'web'],
    ['--pacticipant', 'web'],
    ['--pacticipant=web'],
  ]) {
    const command = runnableCommands(createProgram()).find((one) => nameOf(one) === name);
    command.parseOptions(words);
    expect(command.opts().app).toBe('web');
  }
});
