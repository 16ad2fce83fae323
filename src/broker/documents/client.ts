import { refuseLargeDocument } from '../../analysis/openapi/limits';
import { codedError, HandfastError } from '../../support/errors';
import type { Remote } from '../client/remote';
import { RELATIONS } from '../paths';
import { checkVersion } from '../registry/checks';
import type { Documents } from './interface';
import { mediaTypeOf } from './interface';

const RELATION = 'pf:publish-provider-contract';

export function httpDocuments(remote: Remote): Documents {
  return {
    async readCurrentDocument(provider) {
      const index = await remote.index();
      if (!index.hasLink(RELATIONS.currentDocument)) return undefined;
      const answer = await remote.get(index.requireLink(RELATIONS.currentDocument, { provider }));
      const version = answer.text('document', 'version');
      return version === undefined ? undefined : { version, text: answer.requireText('document', 'text') };
    },

    async publishProviderContract({ provider, text, ownTests, ...details }) {
      checkVersion({ ...details, application: provider });
      refuseLargeDocument(text);
      const index = await remote.index();
      if (!index.hasLink(RELATION)) {
        const cause = 'This broker takes no OpenAPI documents. A Handfast server and PactFlow do.';
        throw codedError('unsupported-by-broker', cause);
      }
      const { version, branch, tags, buildUrl } = details;
      const answer = await remote.submit('POST', index.requireLink(RELATION, { provider }), {
        pacticipantVersionNumber: version,
        branch,
        tags,
        buildUrl,
        contract: {
          specification: 'oas',
          contentType: mediaTypeOf(text),
          content: Buffer.from(text).toString('base64'),
          selfVerificationResults: ownTests,
        },
      });
      answer.requireText('_embedded', 'version', 'number');
    },

    keepsProviderContracts: async () => (await remote.index()).hasLink(RELATIONS.document),

    async findProviderContract(provider, version) {
      const url = (await remote.index()).requireLink(RELATIONS.document, { provider, version });
      try {
        return Buffer.from((await remote.get(url)).requireText('content'), 'base64').toString();
      } catch (error) {
        if (error instanceof HandfastError && error.code === 'not-found') return undefined;
        throw error;
      }
    },
  };
}
