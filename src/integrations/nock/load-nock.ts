import type Nock from 'nock';
import { codedError, codeOf } from '../../support/errors';
import { realProcess } from '../../support/real-process';

const EARLIER_COPY = Symbol.for('handfast.nock');
const SUPPORTED_MAJOR = '14';
const INSTALL = `Run \`npm install --save-dev nock@${SUPPORTED_MAJOR}\`.`;

/* eslint-disable @typescript-eslint/no-require-imports -- nock is optional, and an import could not say so */
function installedVersion(): string {
  try {
    require.resolve('nock');
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    throw codedError('nock-missing', `handfast/nock needs nock, which is not installed. ${INSTALL}`);
  }
  try {
    return (require('nock/package.json') as { version: string }).version;
  } catch {
    // From this version on, nock does not export that file.
    return '15 or later';
  }
}

function load(): typeof Nock {
  const version = installedVersion();
  // Earlier ones let fetch through to the network, and later ones have another API.
  if (version.split('.')[0] !== SUPPORTED_MAJOR) {
    throw codedError('nock-version', `handfast/nock does not work with nock ${version}. ${INSTALL}`);
  }
  // Jest drops a test file's copy of nock, but not what that did to Node's `http`, which a worker's files share.
  const shared = realProcess as { [EARLIER_COPY]?: Pick<typeof Nock, 'isActive' | 'restore'> };
  const earlier = shared[EARLIER_COPY];
  // Before the new copy loads, which would otherwise join the earlier one's interception.
  if (earlier?.isActive() && !(require.resolve('nock') in require.cache)) earlier.restore();
  const loaded = require('nock') as typeof Nock;
  shared[EARLIER_COPY] = loaded;
  return loaded;
}

export const nock = load();
