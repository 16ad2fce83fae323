export interface Explanation {
  /** Words of a message with this code, where `…` stands for what varies. A test finds them in the source. */
  symptom: string;
  cause: string;
  fix: string;
}

/** Each error code by topic. `npm run reference` makes docs/reference/errors.md from this. */
export const ERROR_CODES = {
  'Flags, files and input': {
    'ambiguous-flags': {
      symptom: 'Give either … or …, not both',
      cause: 'Two flags contradict each other, or one could belong to two applications.',
      fix: 'Drop or move the flag that is named.',
    },
    'file-exists': {
      symptom: '… exists already',
      cause: '`init` or `export` would overwrite a file.',
      fix: 'Move it, or choose another name.',
    },
    'invalid-date': {
      symptom: 'Work-in-progress pacts need a date',
      cause: 'The date cannot be read.',
      fix: 'Write it as `2024-01-31`.',
    },
    'invalid-encoding': {
      symptom: '… is not valid … at line …',
      cause: 'The file is not valid text.',
      fix: 'Save it as UTF-8.',
    },
    'invalid-json': {
      symptom: '… is not valid JSON',
      cause: 'The syntax is wrong, or a key occurs twice.',
      fix: 'Correct the place that is named.',
    },
    'invalid-name': {
      symptom: '… must be one line of …',
      cause: 'A name, version, branch or tag is empty, too long or has several lines.',
      fix: 'Check your CI variables.',
    },
    'invalid-option': {
      symptom: '… must be a function',
      cause: 'A flag or option is missing, unknown or has a wrong value.',
      fix: 'See the [commands](commands.md) or the [API](api.md).',
    },
    'invalid-pact': {
      symptom: '… is not a pact',
      cause: 'A field is missing or wrong.',
      fix: 'Record the pact again.',
    },
    'invalid-url': {
      symptom: 'PACT_BROKER_BASE_URL is empty',
      cause: 'A URL is empty or malformed, or has a forbidden part.',
      fix: 'Correct it.',
    },
    'invalid-yaml': {
      symptom: 'this is not valid YAML',
      cause: 'The text is not one document of YAML 1.2.',
      fix: 'Correct the line that is named.',
    },
    'missing-version': {
      symptom: 'No CI variable or git commit tells the version',
      cause: 'The version was neither given nor detected.',
      fix: 'Give it with its flag.',
    },
    'no-interactions': {
      symptom: '… has no interactions',
      cause: 'There is nothing to verify, serve or publish.',
      fix: 'Check the files and the filters.',
    },
    'no-pacts': {
      symptom: 'There is no pact to …',
      cause: 'No file or selector gave a pact.',
      fix: "Check the paths, the provider's name and the selectors.",
    },
    'no-project': {
      symptom: 'There is no package.json in …',
      cause: '`init` or `migrate` ran outside a project.',
      fix: "Run it in your project's folder.",
    },
    'too-deep': {
      symptom: '… is nested more than … levels deep',
      cause: 'The data passes the nesting limit.',
      fix: 'Flatten it.',
    },
    'too-large': {
      symptom: '… is larger than the limit of …',
      cause: 'A file, answer or document passes a size limit.',
      fix: 'Split it, or use smaller examples.',
    },
    unexpected: {
      symptom: '…',
      cause: 'Handfast did not foresee this failure.',
      fix: 'Report it, with the command and the message.',
    },
    'unreadable-file': {
      symptom: 'Cannot read …',
      cause: 'A file is missing, or cannot be read or fetched.',
      fix: 'Check its path and permissions.',
    },
    unsupported: {
      symptom: 'Handfast runs no plugins',
      cause: 'The pact needs a plugin, or has a rule or generator that cannot be read.',
      fix: 'Change that interaction, or keep it on pact-js.',
    },
    'unwritable-file': {
      symptom: 'Cannot write …',
      cause: 'A file or standard output cannot be written.',
      fix: 'Check the permissions and the free space.',
    },
  },
  'Writing and recording contracts': {
    'command-not-started': {
      symptom: 'Cannot run …',
      cause: '`record` cannot start the test command.',
      fix: 'Put `npx` before a locally installed runner.',
    },
    'conflicting-interactions': {
      symptom: 'One description and state cannot have two contents',
      cause: 'Two tests describe different interactions in the same words.',
      fix: 'Change one description.',
    },
    'file-name-clash': {
      symptom: '… would share the file …',
      cause: 'Two pacts get the same file name.',
      fix: 'Rename an application, or use separate folders.',
    },
    'foreign-pact': {
      symptom: 'Another tool wrote … during this run',
      cause: 'Two tools write the same pact.',
      fix: 'Give each its own folder, and publish both.',
    },
    'impossible-schema': {
      symptom: 'The schema wants a …, which JSON cannot hold',
      cause: 'The schema describes a parsed value, such as a `Date`.',
      fix: 'Describe what is sent.',
    },
    'incomplete-shards': {
      symptom: 'The shards cannot be merged',
      cause: 'Shards are missing, doubled or from different runs.',
      fix: 'Merge all the shards of one run.',
    },
    'invalid-contract': {
      symptom: 'The … needs a name',
      cause: 'A name, request, response, message or plain contract is malformed.',
      fix: 'Correct the part that is named.',
    },
    'invalid-example': {
      symptom: 'The example does not satisfy its schema',
      cause: 'The two disagree at the paths that are listed.',
      fix: 'Correct one of them.',
    },
    'missing-part': {
      symptom: '… also has contract tests in …',
      cause: 'A package of the monorepo gave no pact.',
      fix: 'Record there, and publish its folder too.',
    },
    'mixed-v3-pact': {
      symptom: '… which only V4 can hold',
      cause: 'A V3 pact cannot hold HTTP beside messages, or a request with a reply.',
      fix: 'Write V4.',
    },
    'no-contracts': {
      symptom: 'There is no contract … in …',
      cause: '`import` found no JSON or YAML file.',
      fix: 'Check the paths.',
    },
    'not-zod-4': {
      symptom: 'This schema of … cannot give JSON Schema',
      cause: '`schema()` got something that it cannot convert.',
      fix: 'Convert it yourself, and use `jsonSchema()`.',
    },
    'schema-too-large': {
      symptom: 'The schema has more than … levels',
      cause: 'The schema is too large, or never ends.',
      fix: 'Make a recursive schema refer to itself.',
    },
    'unfinished-test': {
      symptom: 'A test process ended while it was recording',
      cause: 'A contract test was still running.',
      fix: 'Return or await `run()`.',
    },
    'would-lose-interactions': {
      symptom: '… its interactions would be lost',
      cause: 'The pact file holds interactions from elsewhere.',
      fix: 'Give each source its own folder. With `import`, name all files or give `--replace`.',
    },
  },
  'Provider states': {
    'invalid-state-params': {
      symptom: 'The parameters of the state … are wrong',
      cause: 'They do not fit the catalogue.',
      fix: "Correct the consumer's `given`.",
    },
    'invalid-state-values': {
      symptom: '… returned values that its catalogue does not allow',
      cause: "The handler's result does not fit `returns`.",
      fix: 'Correct the handler.',
    },
    'invalid-states': {
      symptom: 'Cannot load the states in …',
      cause: 'The catalogue or the `--states` module is malformed.',
      fix: 'Correct what is named.',
    },
    'missing-state-handler': {
      symptom: 'These provider states have no handler',
      cause: 'A consumer names a state that the provider lacks.',
      fix: 'Add a handler for each.',
    },
    'missing-state-value': {
      symptom: 'The request needs the value … from its states',
      cause: 'No handler returned it.',
      fix: 'Return it from the set-up.',
    },
    'no-way-to-set-states': {
      symptom: 'The pacts need these provider states',
      cause: 'No handlers were given.',
      fix: 'Give `--states`, `--provider-states-setup-url` or `--ignore-states`.',
    },
    'setup-failed': {
      symptom: 'The set-up of the state …',
      cause: 'The handler threw, or the states URL refused.',
      fix: 'Fix the handler.',
    },
    'teardown-failed': {
      symptom: 'The teardown of the state …',
      cause: 'The teardown failed, so data may be left behind.',
      fix: 'Fix the handler.',
    },
    'unknown-state': {
      symptom: 'No interaction has the state …',
      cause: 'The pacts or the catalogue lack that name.',
      fix: 'Check its spelling.',
    },
    'unknown-state-value': {
      symptom: 'The request takes … from a state',
      cause: "None of the interaction's states returns that value.",
      fix: "Add it to the state's `returns`.",
    },
  },
  Verifying: {
    'contract-broken': {
      symptom: 'FAILED',
      cause: 'The provider breaks a contract. This is a no, with exit code 1.',
      fix: 'Mend the provider at each path that is listed.',
    },
    'ended-early': {
      symptom: 'The process ended before the verification did',
      cause: 'Your code ended the process.',
      fix: 'Look for `process.exit`, or a promise that never settles.',
    },
    'filter-matches-nothing': {
      symptom: 'Check the --filter flags',
      cause: 'The filters leave no interaction.',
      fix: 'Correct them, or unset variables such as `PACT_DESCRIPTION`.',
    },
    'hook-failed': {
      symptom: 'The requestFilter failed',
      cause: 'A hook threw, or left a broken request.',
      fix: 'Fix the hook.',
    },
    'hook-timed-out': {
      symptom: '… did not finish within …',
      cause: 'A handler, hook or producer hung. The run stops, since the data may still change.',
      fix: 'Fix it, or raise the limit that is named.',
    },
    interrupted: { symptom: 'The run was interrupted', cause: 'A signal stopped it.', fix: 'Run it again.' },
    'invalid-generator': {
      symptom: "The pact puts a state's value at …",
      cause: 'The request has no such place.',
      fix: "Correct the consumer's test.",
    },
    'missing-message-producer': {
      symptom: 'The message … has no producer',
      cause: "No producer has the message's description.",
      fix: 'Add one to `messages`.',
    },
    'missing-provider': {
      symptom: 'there is nowhere to send it',
      cause: 'The pact has an HTTP interaction, and no provider was named.',
      fix: 'Give `--provider-base-url` or `app`.',
    },
    'not-judged': {
      symptom: 'It has a rule … that does not fit its example',
      cause: 'The pact contradicts itself.',
      fix: "Correct the consumer's test.",
    },
    'pacts-changed': {
      symptom: 'The pacts changed after the tests were listed',
      cause: 'A pact was published or written during the run.',
      fix: 'Run the tests again.',
    },
    'producer-failed': {
      symptom: 'The producer of …',
      cause: 'It threw or returned nothing usable, or its URL refused.',
      fix: 'Fix the producer.',
    },
    'provider-unreachable': {
      symptom: 'The provider at … was not ready',
      cause: 'The provider gave no complete answer in time.',
      fix: 'Start it, or raise `--ready-timeout` or `--request-timeout`.',
    },
    'result-not-published': {
      symptom: 'The result for … was not published',
      cause: 'The broker did not take it.',
      fix: 'Mend the cause that is named, and verify again.',
    },
    'slow-pattern': {
      symptom: 'The pattern … took more than …',
      cause: 'The pattern backtracks too much.',
      fix: 'Rewrite it without nested repeats such as `(a+)+`.',
    },
    'uncaught-error': {
      symptom: 'The run was stopped by an error that nothing caught',
      cause: "Your code threw outside a handler's call.",
      fix: "Look at the handlers' timers and promises.",
    },
    'unreadable-schema': {
      symptom: "The consumer's schema in this pact cannot be read",
      cause: 'It is damaged, or a newer Handfast wrote it.',
      fix: 'Upgrade Handfast, or record the pact again.',
    },
    'unsafe-request': {
      symptom: "… could lead outside the provider's base URL",
      cause: 'The path has a `..` segment, or is a whole URL.',
      fix: "Correct the consumer's test.",
    },
    'wrong-provider': {
      symptom: '… is a pact with the provider …',
      cause: 'The pact is for another provider.',
      fix: 'Check `--provider` and the paths.',
    },
  },
  'nock, msw and Playwright': {
    'base-url-in-use': {
      symptom: '… is already intercepted by …',
      cause: 'Two tests or stubs have one base URL at once.',
      fix: 'Let one end before the next starts.',
    },
    'nock-missing': { symptom: 'handfast/nock needs nock', cause: 'It is not installed.', fix: 'Install nock 14.' },
    'nock-off': { symptom: 'nock does not intercept …', cause: 'nock is disabled.', fix: 'Unset `NOCK_OFF`.' },
    'nock-version': {
      symptom: 'handfast/nock does not work with nock …',
      cause: 'That version is not supported.',
      fix: 'Install the version that is named.',
    },
    'not-intercepted': {
      symptom: 'Unchecked request',
      cause: 'A request went around the contract.',
      fix: 'Mend the cause that is named; see [Mocks](mocks.md#beside-your-own-nock).',
    },
  },
  'OpenAPI and usage': {
    'circular-ref': {
      symptom: 'this $ref leads only to further $refs',
      cause: 'The references form a loop.',
      fix: 'End the chain in a schema.',
    },
    'dangling-ref': { symptom: '… has nothing there', cause: 'A `$ref` leads nowhere.', fix: 'Correct it.' },
    'external-ref': {
      symptom: 'this document came without other files',
      cause: 'A `$ref` names a file that may not be read from there.',
      fix: 'Bundle the document.',
    },
    'invalid-field': {
      symptom: '… is no path',
      cause: 'The value of `--field` cannot be read.',
      fix: 'Write it as `price` or `items[*].price`.',
    },
    'invalid-openapi': {
      symptom: 'The OpenAPI document cannot be read',
      cause: 'It is malformed.',
      fix: 'Correct the place that is named.',
    },
    'remote-ref': {
      symptom: 'it is remote',
      cause: 'A `$ref` names a URL.',
      fix: 'Give `--allow-remote-refs`, or bundle the document.',
    },
    'too-complex': {
      symptom: 'Judging it took more than …',
      cause: 'A schema or an interaction is too involved to compare.',
      fix: 'Simplify it.',
    },
    'unknown-field': {
      symptom: 'The document has no field …',
      cause: "The field's name is not in the document.",
      fix: 'Check its spelling.',
    },
    'unknown-operation': {
      symptom: '… the operation …',
      cause: 'No pact or document has that operation.',
      fix: 'Run `usage` without `--operation` to list them.',
    },
    'unsupported-openapi': {
      symptom: 'Handfast does not follow …',
      cause: "The document's version or a keyword is not supported.",
      fix: 'Rewrite that part, or replay the pact.',
    },
  },
  'Reaching a broker': {
    'bad-redirect': {
      symptom: 'it was redirected …',
      cause: 'The redirects loop, or lead where the request may not go.',
      fix: "Use the broker's final URL.",
    },
    'broker-refused': {
      symptom: '…',
      cause: 'The broker answered with an error, and the message is its own explanation.',
      fix: 'Correct what it names.',
    },
    'broker-timeout': {
      symptom: 'there was no … within …',
      cause: 'The broker did not answer in time.',
      fix: 'Check its load, and try again.',
    },
    'broker-unauthorized': {
      symptom: 'Check the credentials and what they allow',
      cause: 'They are missing, wrong or not enough.',
      fix: 'Check `PACT_BROKER_TOKEN` and its scope.',
    },
    'broker-unreachable': {
      symptom: 'Check the address, and that the broker is running',
      cause: 'There is no connection.',
      fix: 'Check the URL and the proxy.',
    },
    'invalid-certificate': {
      symptom: '… is not a certificate in PEM',
      cause: 'A certificate or key is malformed or missing.',
      fix: 'Check the files.',
    },
    'invalid-credentials': {
      symptom: "The broker's password was given without a username",
      cause: 'The credentials are incomplete, or not one line.',
      fix: 'Set them again.',
    },
    'invalid-retries': {
      symptom: 'PACT_BROKER_HTTP_RETRIES must be a number',
      cause: 'The variable has another value.',
      fix: 'Set it from 1 to 999.',
    },
    'not-a-broker': {
      symptom: 'There is no Pact Broker at …',
      cause: 'Something else answers there.',
      fix: 'Check the base URL and its path.',
    },
    'not-found': {
      symptom: '404 Not Found',
      cause: 'The broker lacks what was asked for.',
      fix: 'Check the URL and the names.',
    },
    'unexpected-answer': {
      symptom: "The broker's matrix cannot be trusted",
      cause: "The answer is not a broker's, or contradicts itself.",
      fix: 'Look for a proxy or a sign-in page in between.',
    },
    'unsupported-by-broker': {
      symptom: 'This broker takes no OpenAPI documents',
      cause: 'The Pact Broker lacks that feature.',
      fix: 'Use a Handfast server or PactFlow.',
    },
    'untrusted-certificate': {
      symptom: 'its TLS certificate is not trusted',
      cause: 'An unknown authority signed it.',
      fix: 'Give that authority with `--ssl-certificate`.',
    },
  },
  'Publishing, deployments and the gate': {
    'conflicting-pacts': {
      symptom: 'Two pacts would be written to …',
      cause: 'Two files for one pair disagree, or would share a name.',
      fix: 'Publish one recording, or narrow the search.',
    },
    'document-changed': {
      symptom: '… already has an OpenAPI document, and this one differs',
      cause: "A version's document cannot change.",
      fix: 'Publish under a new version.',
    },
    'environment-exists': {
      symptom: 'The environment … exists already',
      cause: 'The name is taken.',
      fix: 'Use that environment, or another name.',
    },
    'environment-in-use': {
      symptom: 'The environment … cannot be … while it holds …',
      cause: 'Something is live there.',
      fix: 'Run `record-undeployment` or `record-support-ended` first.',
    },
    'invalid-question': {
      symptom: 'Give one target only',
      cause: "The gate's flags do not make one question.",
      fix: 'Correct those that are named.',
    },
    'invalid-result': {
      symptom: 'The result claims success, although …',
      cause: 'The result fails or omits interactions.',
      fix: 'Verify the whole pact.',
    },
    'invalid-selector': {
      symptom: 'Consumer version selector …',
      cause: 'A selector is malformed.',
      fix: 'Correct the key that is named.',
    },
    'main-branch-needed': {
      symptom: '… is the main branch of …',
      cause: 'The main branch cannot be deleted.',
      fix: 'Name another with `create-or-update-pacticipant` first.',
    },
    'not-deployed': {
      symptom: '… is not deployed to …',
      cause: 'There is no such deployment to end.',
      fix: 'Check `--environment` and `--application-instance`.',
    },
    'not-released': {
      symptom: '… is not a supported release in …',
      cause: 'There is no such release to end.',
      fix: 'Check `--version` and `--environment`.',
    },
    'nothing-to-drop': {
      symptom: '… lacks no pact with …',
      cause: 'The version has that pact, or its predecessor had none.',
      fix: 'Check the names and the version.',
    },
    'pact-changed': {
      symptom: '… already has a pact with …',
      cause: "A version's pact cannot change.",
      fix: 'Publish under a new version.',
    },
    'similar-name': {
      symptom: '… names a new application …, which resembles …',
      cause: 'The name may be a typing mistake.',
      fix: 'Correct it, or add it with `create-or-update-pacticipant`.',
    },
    'still-live': {
      symptom: 'Cannot delete … while …',
      cause: 'It is deployed or released.',
      fix: 'Record its end first, or give `--force`.',
    },
    'too-many-rows': {
      symptom: "The broker's yes rests on its newest … rows",
      cause: 'The broker cut its answer short.',
      fix: 'Ask about fewer versions.',
    },
    'unknown-application': {
      symptom: 'The broker has no application …',
      cause: 'Nothing was published under that name.',
      fix: 'See `list-pacticipants`.',
    },
    'unknown-branch': {
      symptom: '… has no branch …',
      cause: 'No version is on that branch.',
      fix: 'Check its spelling.',
    },
    'unknown-document': {
      symptom: 'The broker has no OpenAPI document of …',
      cause: 'That version published none.',
      fix: 'Run `publish-provider-contract`.',
    },
    'unknown-environment': {
      symptom: 'The broker has no environment …',
      cause: 'It was never created.',
      fix: 'See `list-environments`, or run `create-environment`.',
    },
    'unknown-label': { symptom: '… has no label …', cause: 'The label was never given.', fix: 'Check its spelling.' },
    'unknown-pact': {
      symptom: 'The broker has no pact of …',
      cause: 'That version published none.',
      fix: 'Publish it, or check the names.',
    },
    'unknown-record': {
      symptom: 'The broker has no …',
      cause: 'No deployment or release has that id.',
      fix: 'See `describe-version --environment`.',
    },
    'unknown-result': {
      symptom: 'The broker has no such result',
      cause: 'It was removed, or the link is wrong.',
      fix: 'Verify again.',
    },
    'unknown-tag': { symptom: '… has no tag …', cause: 'The tag was never given.', fix: 'Check its spelling.' },
    'unknown-version': {
      symptom: 'The broker has no version …',
      cause: 'Nothing was published for it.',
      fix: 'Publish its pacts or results first.',
    },
    'ambiguous-version': {
      symptom: 'Several versions of … start with …',
      cause: 'A page was given the first characters of a commit, and several commits start with them.',
      fix: 'Give more of the number.',
    },
    'version-cleaned': {
      symptom: '… has removed … with its pacts',
      cause: '`clean` removed this version.',
      fix: 'Publish its pacts again.',
    },
  },
  Webhooks: {
    'cannot-sign': {
      symptom: 'This broker cannot sign webhooks',
      cause: 'It saved the webhook without its secret.',
      fix: 'Delete it, or accept unsigned requests.',
    },
    'invalid-host': {
      symptom: '--webhook-allow-host takes …',
      cause: 'A value is malformed.',
      fix: 'Write `HOST`, `HOST:PORT` or `*.DOMAIN`.',
    },
    'invalid-webhook': {
      symptom: "The webhook's …",
      cause: 'A part of the webhook is wrong.',
      fix: 'Correct the part that is named.',
    },
    'secret-key': {
      symptom: 'The webhooks are encrypted',
      cause: '`HANDFAST_SECRET_KEY` is missing, too short or another key.',
      fix: 'Set it to the key that they were stored with.',
    },
    'too-many-webhooks': {
      symptom: 'The broker has … webhooks, which is the limit',
      cause: 'There is no room for another.',
      fix: 'Delete some.',
    },
    'unknown-webhook': {
      symptom: 'The broker has no webhook …',
      cause: 'The uuid is wrong.',
      fix: 'See `list-webhooks`.',
    },
  },
  'Running a broker': {
    'authentication-needed': {
      symptom: 'The broker will not listen on … without authentication',
      cause: 'Anyone on the network could record a pass.',
      fix: 'Run `token create`, or set a user.',
    },
    'cannot-listen': {
      symptom: 'Cannot listen on …',
      cause: "The port is taken, or the address is not this machine's.",
      fix: 'Choose another port or host.',
    },
    'damaged-export': {
      symptom: '… is damaged',
      cause: 'The export is cut short or altered.',
      fix: 'Copy or export it again.',
    },
    'database-busy': {
      symptom: '… is busy',
      cause: 'Another writer held the database for too long.',
      fix: 'Try again.',
    },
    'database-not-empty': {
      symptom: '… already holds …',
      cause: '`restore` needs an empty database.',
      fix: 'Name a new one.',
    },
    'database-outcome-unknown': {
      symptom: 'The connection to … failed during a commit',
      cause: 'The change was saved whole or not at all.',
      fix: 'Repeat it.',
    },
    'database-unreachable': {
      symptom: 'Cannot reach the database …',
      cause: 'PostgreSQL does not answer.',
      fix: 'Check its URL and that it runs.',
    },
    'import-unfinished': {
      symptom: 'The import from … has not ended',
      cause: 'The history is partial, so the gate is closed.',
      fix: 'Wait, or run `import-broker` again.',
    },
    'invalid-text': {
      symptom: 'Text with a NUL character or half a surrogate pair',
      cause: 'Neither database can store it.',
      fix: 'Remove that character.',
    },
    'invalid-value': {
      symptom: 'A value cannot be stored',
      cause: 'PostgreSQL refuses it.',
      fix: 'Correct the value that is named.',
    },
    'newer-database': {
      symptom: '… was written by a newer Handfast',
      cause: 'This release does not know its schema.',
      fix: 'Upgrade Handfast.',
    },
    'newer-export': {
      symptom: '… was exported by a newer Handfast',
      cause: 'This release does not know its format.',
      fix: 'Upgrade Handfast.',
    },
    'no-database': {
      symptom: 'There is no broker database at …',
      cause: 'Nothing was published there.',
      fix: 'Publish first, or give `--database` or `--broker-base-url`.',
    },
    'not-a-database': {
      symptom: '… is not a Handfast database',
      cause: "It holds another program's data.",
      fix: 'Check `--database`. Copy a Pact Broker with `import-broker`.',
    },
    'not-an-export': { symptom: '… was not written by …', cause: 'The file is no export.', fix: 'Check the path.' },
    refused: {
      symptom: '…',
      cause: 'The server turned a request down, which a client sees as `broker-refused`.',
      fix: 'Correct the request.',
    },
    'unknown-token': { symptom: 'There is no such token', cause: 'The id is wrong.', fix: 'See `token list`.' },
    'unsupported-database': {
      symptom: 'Give --database the path of a SQLite file',
      cause: 'The URL has an unknown scheme.',
      fix: 'Give a path or a `postgres://` URL.',
    },
    'unusable-database': {
      symptom: 'Cannot use the database …',
      cause: 'It is damaged or read-only, or refuses the user.',
      fix: 'Mend the cause that is named.',
    },
  },
} satisfies Record<string, Record<string, Explanation>>;

type Topic = keyof typeof ERROR_CODES;

export type ErrorCode = { [Each in Topic]: keyof (typeof ERROR_CODES)[Each] }[Topic];
