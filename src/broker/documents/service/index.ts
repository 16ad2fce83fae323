import { refuseLargeDocument } from '../../../analysis/openapi/limits';
import { digestOf } from '../../../core/pact/content-identity';
import { codedError } from '../../../support/errors';
import type { Store } from '../../database/store';
import { admitApplications } from '../../pacts/service/publish';
import { checkVersion } from '../../registry/checks';
import { saveVersion } from '../../registry/service/save-version';
import { checker } from '../checker';
import type { Documents } from '../interface';
import { findDocumentDigest, insertDocument, readOpenApiText, setOwnTests } from '../queries/provider-contracts';
import { findCurrentDocument, findDocument } from './read';

export function embeddedDocuments(store: Store): Documents {
  return {
    readCurrentDocument: (provider) => store.read((session) => findCurrentDocument(session, provider)),

    async publishProviderContract({ provider, text, ownTests, ...rest }) {
      const details = { ...rest, application: provider };
      checkVersion(details);
      await refuseUnreadable(text);
      const digest = digestOf(text);
      await store.write(async (session) => {
        await admitApplications(session, [{ name: provider, source: 'The publication' }]);
        const version = await saveVersion(session, details);
        const published = await findDocumentDigest(session, version);
        if (published === undefined) await insertDocument(session, version, { digest, text });
        else if (published !== digest) {
          throw codedError(
            'document-changed',
            `${provider} ${details.version} already has an OpenAPI document, and this one differs from it. ` +
              'Nothing was published. Publish a changed document under a new version.',
          );
        }
        if (ownTests !== undefined) await setOwnTests(session, version, ownTests);
      });
    },

    keepsProviderContracts: () => Promise.resolve(true),

    findProviderContract: (provider, version) =>
      store.read(async (session) => {
        const contract = await findDocument(session, provider, version);
        return contract && readOpenApiText(session, contract.openApiId);
      }),
  };
}

async function refuseUnreadable(document: string): Promise<void> {
  refuseLargeDocument(document);
  const reply = await checker.run({ document });
  if (reply.type !== 'refused' && reply.type !== 'stopped') return;
  const cause = reply.type === 'refused' ? reply.cause : `The checker ${reply.cause}.`;
  throw codedError('invalid-openapi', `The OpenAPI document cannot be read, and was not published. ${cause}`);
}
