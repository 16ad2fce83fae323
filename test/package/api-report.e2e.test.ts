import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareReports } from '../../scripts/api-report/compare';
import { describeTypes } from '../../scripts/api-report/declarations';
import { apiReport, REPORT_FILE } from '../../scripts/api-report/report';
import { scratchFolder } from '../support/recording';

const committed = readFileSync(REPORT_FILE, 'utf8');

test('the API is what api-report.txt says', () => {
  expect(() => compareReports(committed, apiReport())).not.toThrow();
});

test.each([
  ['an export', '    value eachLike\n', '', 'handfast > value eachLike'],
  ['an option', 'providerBaseUrl?:', 'baseUrl?:', 'interface ProviderOptions > providerBaseUrl?: string;'],
  ['a route', '/contracts/publish POST', '/contracts POST', '/contracts/publish POST (write)'],
])('it names %s that is lost, and says how to renew', (_what, from, to, named) => {
  const compare = () => compareReports(committed, committed.replace(from, to));

  expect(compare).toThrow(`Removed or changed, which may break users' programs:\n  ${named}\n`);
  expect(compare).toThrow('npm run api-report -- --renew');
});

test('an addition has to be reported too', () => {
  expect(() => compareReports(committed, `${committed}/new GET (read)\n`)).toThrow(/txt\.\nNew, .*:\n {2}\/new GET/);
});

test('it follows types from file to file, and leaves out what is private or out of reach', () => {
  const folder = scratchFolder();
  const files = {
    'index.d.ts': "export type { Client } from './client'; export { open as connect } from './client';",
    'client.d.ts': `export declare class Client { private secret; /** Why. */ port: import('./port').Port }
      export declare const open: () => Client; export interface Unused {}`,
    'port.d.ts': 'export type Port = number;',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);

  expect(describeTypes([{ name: 'sample', types: join(folder, 'index.d.ts') }])).toEqual({
    exports: ['sample\n    type Client\n    value connect (open)'],
    declarations: [
      "class Client {\n    port: import('./port').Port;\n}",
      'type Port = number;',
      'const open: () => Client;',
    ],
  });
  expect(() => describeTypes([{ name: 'sample', types: join(folder, 'gone.d.ts') }])).toThrow('npm run build');
});
