/* eslint-disable @typescript-eslint/no-require-imports -- the program is built synchronously, from the modules that it needs */
import type { Command } from 'commander';

export interface CommandModule {
  load: () => (program: Command) => void;
  /** Each command that the module adds, with its line in the top-level help. */
  summaries: Record<string, string>;
}

/** All that the top-level help needs, by heading, so that it loads no command. */
export const COMMAND_INDEX: Record<string, CommandModule[]> = {
  Contracts: [
    {
      load: () => (require('./contracts/init') as typeof import('./contracts/init')).addInitCommand,
      summaries: { init: 'Add a first contract or verification' },
    },
    {
      load: () => (require('./contracts/migrate') as typeof import('./contracts/migrate')).addMigrateCommand,
      summaries: { migrate: 'Move a pact-js project to Handfast' },
    },
    {
      load: () => (require('./contracts/record') as typeof import('./contracts/record')).addRecordCommands,
      summaries: { record: 'Run tests and write their pacts', merge: 'Join the shards of a test run' },
    },
    {
      load: () => (require('./contracts/import') as typeof import('./contracts/import')).addImportCommand,
      summaries: { import: 'Make a pact from JSON or YAML contracts' },
    },
    {
      load: () =>
        (require('./contracts/verify/command') as typeof import('./contracts/verify/command')).addVerifyCommand,
      summaries: { verify: 'Replay pacts against a running provider' },
    },
    {
      load: () => (require('./contracts/stub/command') as typeof import('./contracts/stub/command')).addStubCommand,
      summaries: { stub: "Serve the pacts' responses" },
    },
    {
      load: () => (require('./contracts/check') as typeof import('./contracts/check')).addCheckCommand,
      summaries: { check: 'Compare pacts with an OpenAPI document' },
    },
    {
      load: () => (require('./contracts/usage/command') as typeof import('./contracts/usage/command')).addUsageCommand,
      summaries: { usage: 'Show who relies on which field' },
    },
  ],
  Pacts: [
    {
      load: () => (require('./broker/pacts') as typeof import('./broker/pacts')).addPactCommands,
      summaries: {
        publish: "Publish a consumer version's pacts",
        'publish-provider-contract': "Publish a provider's OpenAPI document",
        'list-latest-pact-versions': 'List the latest pact of each pair',
        'get-pacts': "List or download a provider's pacts",
        'provider-states': 'List the states that pacts need',
      },
    },
  ],
  'The gate': [
    {
      load: () => (require('./broker/gate') as typeof import('./broker/gate')).addGateCommands,
      summaries: {
        'can-i-deploy': 'Ask whether a version is safe to deploy',
        'can-i-merge': 'Ask whether it fits the main branches',
        'list-owed-verifications': 'List what a provider has yet to verify',
        'drop-provider': 'Say that a dependency has ended',
      },
    },
  ],
  'Deployments, environments and versions': [
    {
      load: () => (require('./broker/registry') as typeof import('./broker/registry')).addRegistryCommands,
      summaries: {
        'record-deployment': 'Record a version that replaces the last',
        'record-undeployment': 'Record that an application was removed',
        'record-release': 'Record a version that joins earlier ones',
        'record-support-ended': "Record the end of a release's support",
        'create-environment': 'Add an environment',
        'update-environment': 'Change an environment',
        'describe-environment': 'Show an environment',
        'delete-environment': 'Delete an empty environment',
        'list-environments': 'List the environments',
        'create-or-update-pacticipant': 'Add or change an application',
        'describe-pacticipant': 'Show an application',
        'list-pacticipants': 'List the applications',
        'create-or-update-version': 'Add a version, or its branch or tags',
        'create-version-tag': 'Tag a version',
        'describe-version': 'Show a version, or those that are live',
        'delete-version-tag': 'Take a tag off a version',
        'delete-branch': 'Forget a branch',
        'delete-pacticipant': 'Delete an application',
        'delete-version': 'Delete a version',
        'delete-pact': "Delete a version's pact",
        'delete-integration': "Delete a pair's pacts",
      },
    },
  ],
  Webhooks: [
    {
      load: () => (require('./broker/webhooks') as typeof import('./broker/webhooks')).addWebhookCommands,
      summaries: {
        'create-webhook': 'Add a webhook',
        'create-or-update-webhook': 'Add or replace a webhook',
        'test-webhook': 'Send a webhook now',
        'delete-webhook': 'Delete a webhook',
        'list-webhooks': 'List the webhooks',
        'generate-uuid': 'Print a uuid for a webhook',
      },
    },
  ],
  'Running a broker': [
    {
      load: () => (require('./server/serve') as typeof import('./server/serve')).addServeCommand,
      summaries: { serve: 'Run the broker as a server' },
    },
    {
      load: () => (require('./server/token') as typeof import('./server/token')).addTokenCommands,
      summaries: { token: 'Create, list and revoke tokens' },
    },
    {
      load: () => (require('./server/backup') as typeof import('./server/backup')).addBackupCommands,
      summaries: { export: 'Write the database to a file', restore: 'Fill an empty database from an export' },
    },
    {
      load: () => (require('./server/import-broker') as typeof import('./server/import-broker')).addImportBrokerCommand,
      summaries: { 'import-broker': 'Copy a Pact Broker or PactFlow' },
    },
    {
      load: () => (require('./server/clean') as typeof import('./server/clean')).addCleanCommand,
      summaries: { clean: 'Remove old versions' },
    },
  ],
};
