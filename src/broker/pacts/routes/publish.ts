import { z } from 'handfast-zod';
import { HandfastError } from '../../../support/errors';
import { decodeContent, optionalText, tagList } from '../../server/fields';
import { badField, replyTo } from '../../server/refusal';
import { aboutParams, type Call, type Reply, type Route } from '../../server/route';
import { CONTENT_STATUSES, type PublishedPact } from '../interface';
import { readPactDocument, type PactDocument } from '../pact-document';
import { publish } from '../service/publish';
import { pactLink, PAIR, versionLinks } from './links';
import { readDocumentAt } from './single-pact';

const MAX_CONTRACTS = 1000;
/** What a refusal calls a pact once its names are known, since the server never sees the file's. */
const SENT = 'the pact that was sent';

const Contract = z.object({
  consumerName: z.string(),
  providerName: z.string(),
  specification: z.literal('pact').nullish(),
  contentType: z.literal('application/json').nullish(),
  content: z.string(),
  onConflict: z.enum(['overwrite', 'merge']).nullish(),
});

const Contracts = z.object({
  pacticipantName: z.string(),
  pacticipantVersionNumber: z.string(),
  branch: optionalText,
  tags: tagList,
  buildUrl: optionalText,
  contracts: z.array(Contract).min(1).max(MAX_CONTRACTS),
});

export const publishRoutes: Route[] = [
  {
    method: 'POST',
    path: '/contracts/publish',
    needs: 'write',
    about: (call) => [call.body(Contracts).pacticipantName],
    takesLargeBody: true,
    answer: (call) => publishContracts(call, call.body(Contracts)).catch(asConflict),
  },
  ...(['PUT', 'PATCH'] as const).map((method): Route => ({
    method,
    path: `${PAIR}/version/:version`,
    needs: 'write',
    about: aboutParams('consumer'),
    takesLargeBody: true,
    answer: (call) => publishPact(call, method === 'PATCH').catch(asConflict),
  })),
];

async function publishContracts(call: Call, body: z.infer<typeof Contracts>): Promise<Reply> {
  const { pacticipantName: consumer, pacticipantVersionNumber: version, branch, tags, buildUrl, contracts } = body;
  const pacts = contracts.map(({ consumerName, providerName, content }, index) => {
    const field = `contracts.${index}`;
    if (consumerName !== consumer) throw badField(`${field}.consumerName`, 'It must equal pacticipantName.');
    return pactBetween(consumer, providerName, `${field}.content`, decodeContent(content, `${field}.content`));
  });
  const merge = contracts.some(({ onConflict }) => onConflict === 'merge');
  const published = await publish(call.store, pacts, { version, branch, tags, buildUrl, merge });

  const { _embedded, _links } = versionLinks(call, consumer, version, tags);
  const notices = noticesFor(body, published);
  return {
    body: {
      notices,
      logs: notices.map(({ type, text }) => ({
        level: type === 'success' ? 'info' : 'warn',
        message: text,
        deprecationWarning: 'Replaced by notices',
      })),
      _embedded,
      _links: {
        ..._links,
        'pb:contracts': published.map(({ status, ...pair }) => ({
          ...pactLink(call, { ...pair, consumerVersion: version }),
          status,
        })),
      },
    },
  };
}

async function publishPact(call: Call, merge: boolean): Promise<Reply> {
  const pact = pactBetween(call.param('consumer'), call.param('provider'), 'body', call.text());
  const [published] = await publish(call.store, [pact], { version: call.param('version'), merge });
  return { status: published?.status === 'repeated' ? 200 : 201, body: await readDocumentAt(call) };
}

function pactBetween(consumer: string, provider: string, field: string, text: string): PactDocument {
  const pact = readPactDocument({ source: field, text });
  if (pact.consumer === consumer && pact.provider === provider) return { ...pact, source: SENT };
  throw badField(field, `It is a pact of ${pact.consumer} with ${pact.provider}, but was sent under other names.`);
}

function noticesFor(
  { pacticipantVersionNumber: version, branch, tags }: z.infer<typeof Contracts>,
  published: Required<PublishedPact>[],
): { type: string; text: string }[] {
  const notices = published.map(({ consumer, provider, status }) => ({
    type: 'success',
    text: `Published the pact of ${consumer} ${version} with ${provider}: ${CONTENT_STATUSES[status]}.`,
  }));
  if (branch !== undefined || tags.length > 0) return notices;
  return [...notices, { type: 'prompt', text: 'Give a branch (--branch), because providers pick pacts by it.' }];
}

/** Some clients print the notices of a conflict, and others its errors. */
function asConflict(error: unknown): Reply {
  if (!(error instanceof HandfastError) || replyTo(error)?.status !== 409) throw error;
  const lines = error.message.split('\n');
  return {
    status: 409,
    body: { notices: lines.map((text) => ({ type: 'error', text })), errors: { contracts: lines } },
  };
}
