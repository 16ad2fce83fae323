import { codedError } from '../../support/errors';
import { mediaTypeOf } from './media-type';
import type { Documents } from './interface';
import { checkVersion } from '../registry/checks';
import type { Remote } from '../client/remote';

const RELATION = 'pf:publish-provider-contract';

export function httpDocuments(remote: Remote): Documents {
  return {
    async publishProviderContract({ provider, text, ownTests, ...details }) {
      checkVersion({ ...details, application: provider });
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
  };
}
