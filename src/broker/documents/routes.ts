import { z } from 'handfast-zod';
import { MAX_DOCUMENT_BYTES } from '../../analysis/openapi/limits';
import { contentKeyOf, versionLinks } from '../pacts/routes/links';
import { checkPath, contentPath, providerContractPath } from '../paths';
import { decodeContent, optional, optionalText, tagList } from '../server/fields';
import { aboutParams, type Call, type Reply, type Route } from '../server/route';
import { describePublishedDocument, mediaTypeOf } from './interface';
import { embeddedDocuments } from './service';
import { readCheck, readProviderContract } from './service/read';

const CONTRACT = '/provider-contracts/provider/:provider/version/:version';

/** Base64 takes four characters for three bytes. */
const MAX_ENCODED_BYTES = Math.ceil((MAX_DOCUMENT_BYTES * 4) / 3 / 2 ** 20) * 2 ** 20;

const LOST_RESULT = {
  type: 'warning',
  text: 'If you gave a result, it did not arrive. The official CLI sends one, even a failure, only with --verifier NAME.',
};

const OwnTests = z.object({
  success: z.boolean(),
  content: optionalText,
  contentType: optionalText,
  format: optionalText,
  verifier: optionalText,
  verifierVersion: optionalText,
});

const Publication = z.object({
  pacticipantVersionNumber: z.string(),
  branch: optionalText,
  tags: tagList,
  buildUrl: optionalText,
  contract: z.object({
    specification: z.literal('oas').nullish(),
    content: z.string(),
    selfVerificationResults: optional(OwnTests),
  }),
});

export const documentRoutes: Route[] = [
  {
    method: 'POST',
    // The official CLI does not escape a slash in the name.
    path: '/provider-contracts/provider/*provider/publish',
    needs: 'write',
    about: aboutParams('provider'),
    takesLargeBody: true,
    extraBodyBytes: MAX_ENCODED_BYTES,
    answer: publishContract,
  },
  { method: 'GET', path: CONTRACT, needs: 'read', about: aboutParams('provider'), answer: showContract },
  {
    method: 'GET',
    path: '/pacticipants/:provider/current-document',
    needs: 'read',
    about: aboutParams('provider'),
    answer: async (call) => ({
      body: { document: (await embeddedDocuments(call.store).readCurrentDocument(call.param('provider'))) ?? null },
    }),
  },
  {
    method: 'GET',
    path: `${CONTRACT}/consumer/:consumer/pact-version/:hash`,
    needs: 'read',
    about: aboutParams('provider', 'consumer'),
    answer: showCheck,
  },
];

async function publishContract(call: Call): Promise<Reply> {
  const { pacticipantVersionNumber: version, contract: sent, ...details } = call.body(Publication);
  const provider = call.param('provider');
  const text = decodeContent(sent.content, 'contract.content');
  const contract = { ...details, provider, version, text, ownTests: sent.selfVerificationResults };
  await embeddedDocuments(call.store).publishProviderContract(contract);

  const { _embedded, _links } = versionLinks(call, provider, version, details.tags);
  return {
    body: {
      notices: [
        { type: 'success', text: describePublishedDocument(provider, version, contract.ownTests?.success) },
        ...(contract.ownTests === undefined ? [LOST_RESULT] : []),
      ],
      _embedded,
      _links: { ..._links, 'pf:provider-contract': { href: call.baseUrl + providerContractPath(provider, version) } },
    },
  };
}

async function showContract(call: Call): Promise<Reply> {
  const [provider, version] = [call.param('provider'), call.param('version')];
  const { text, publishedAt, ownTests } = await readProviderContract(call.store, provider, version);
  return {
    body: {
      provider,
      providerVersion: version,
      publishedAt,
      specification: 'oas',
      contentType: mediaTypeOf(text),
      content: Buffer.from(text).toString('base64'),
      selfVerificationResults: ownTests ?? null,
      _links: { self: { href: call.baseUrl + providerContractPath(provider, version) } },
    },
  };
}

async function showCheck(call: Call): Promise<Reply> {
  const [key, version] = [contentKeyOf(call), call.param('version')];
  const check = await readCheck(call.store, key, version, call.query.getAll('against'));
  const { verdict, failedOwnTests, undecided, newUndecided, against, gaps, checkedAt, findings } = check;
  return {
    body: {
      basis: 'document',
      provider: key.provider,
      providerVersion: version,
      consumer: key.consumer,
      verdict,
      failedOwnTests,
      undecided,
      newUndecided,
      against,
      gaps,
      checkedAt,
      findings,
      _links: {
        self: { href: call.baseUrl + checkPath(key, version, against) },
        'pb:pact-version': { href: call.baseUrl + contentPath(key) },
        'pf:provider-contract': { href: call.baseUrl + providerContractPath(key.provider, version) },
      },
    },
  };
}
