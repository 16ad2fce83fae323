/** The child process in which the broker reads documents, compares pacts with them and works out field usage. */
import type { OpenApiDocument } from '../../analysis/openapi/document';
import { parseOpenApi } from '../../analysis/openapi/load';
import { HandfastError } from '../../support/errors';
import { answerJobs } from '../child-worker';
import type { CheckerJob, CheckerReply } from './checker';
import { comparisonOf } from './comparison';

let last: { text: string; document: OpenApiDocument } | undefined;

function documentOf(text: string): OpenApiDocument {
  if (last?.text !== text) last = { text, document: parseOpenApi(text, 'document') };
  return last.document;
}

async function work(job: CheckerJob): Promise<CheckerReply> {
  if ('usage' in job) {
    const { storedUsage } = await import('./stored-usage');
    const { document } = job.usage;
    return { type: 'usage', outcome: storedUsage(job.usage, document && documentOf(document.text), job.field) };
  }
  const [document, pactText] = [documentOf(job.document), job.pact];
  if (pactText === undefined) return { type: 'read' };
  const [{ readPact }, { checkPact }] = await Promise.all([
    import('../../core/pact/read'),
    import('../../analysis/openapi/check-pact'),
  ]);
  const pact = readPact(pactText, 'pact');
  return { type: 'compared', comparison: comparisonOf(await checkPact(document, pact), pact.interactions) };
}

function refusalOf(error: unknown): CheckerReply {
  if (error instanceof HandfastError) return { type: 'refused', cause: error.message };
  throw error;
}

answerJobs((job: CheckerJob) => work(job).catch(refusalOf));
