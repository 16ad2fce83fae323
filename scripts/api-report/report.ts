import { join } from 'node:path';
import { SIGN_IN_ROUTES } from '../../src/broker/access/sign-in';
import { BADGES } from '../../src/broker/gate/pages/badges';
import { HEARTBEAT } from '../../src/broker/maintenance/routes';
import { PAGES } from '../../src/broker/server/pages';
import { ROUTES } from '../../src/broker/server/routes';
import { ROOT } from '../package/folder';
import { ENTRY_POINTS, MANIFEST } from '../package/manifest';
import { RENEW } from './compare';
import { describeTypes } from './declarations';

export const REPORT_FILE = join(ROOT, 'api-report.txt');

const INTRODUCTION = `What Handfast promises to programs, together with the commands, flags and variables in docs/reference/commands.md.
Generated. Renew it with: ${RENEW}`;

/** The types are those of dist/ as it was last built. */
export function apiReport(): string {
  const { exports, declarations } = describeTypes(ENTRY_POINTS);
  const sections = {
    'Subpaths of the package': Object.keys(MANIFEST.exports).join('\n'),
    Exports: exports.join('\n\n'),
    'Their declarations, and those that they refer to': declarations.join('\n\n'),
    "The server's routes, and the access that each needs": routes().join('\n'),
  };
  const texts = Object.entries(sections).map(([heading, text]) => `# ${heading}\n\n${text}`);
  return `${[INTRODUCTION, ...texts].join('\n\n')}\n`;
}

function routes(): string[] {
  return [
    `${HEARTBEAT} GET (anyone)`,
    ...SIGN_IN_ROUTES.map(({ path, method }) => `${path} ${method.toUpperCase()} (anyone)`),
    ...[...ROUTES, ...BADGES].map(({ path, method, needs }) => `${path} ${method} (${needs})`),
    ...PAGES.map(({ path }) => `${path} GET as a page (read)`),
  ].sort();
}
