import type Nock from 'nock';
import { codedError, codeOf } from '../../support/errors';

const SUPPORTED_MAJOR = '14';
const INSTALL = `Run \`npm install --save-dev nock@${SUPPORTED_MAJOR}\`.`;

/* eslint-disable @typescript-eslint/no-require-imports -- nock is optional, and an import could not say so */
function load(): typeof Nock {
  let version: string;
  try {
    ({ version } = require('nock/package.json') as { version: string });
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    throw codedError('nock-missing', `handfast/nock needs nock, which is not installed. ${INSTALL}`);
  }
  // Earlier ones let fetch through to the network, and nock-hook.ts relies on the insides of this one.
  if (version.split('.')[0] !== SUPPORTED_MAJOR) {
    throw codedError('nock-version', `handfast/nock does not work with nock ${version}. ${INSTALL}`);
  }
  return require('nock') as typeof Nock;
}

export const nock = load();
