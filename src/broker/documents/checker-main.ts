/** The child process in which the broker reads documents, compares pacts with them and works out field usage. */
import type { OpenApiDocument } from '../../analysis/openapi/document';
import { parseOpenApi } from '../../analysis/openapi/load';
import { HandfastError } from '../../support/errors';
import { answerJobs } from '../child-worker';
import { documentsOf, type CheckerJob, type CheckerReply } from './checker';
import { comparisonOf } from './comparison';

/** Those of the last job, by their text. The next job is likely to be about the same ones. */
const known = new Map<string, OpenApiDocument>();

function documentOf(text: string): OpenApiDocument {
  const document = known.get(text) ?? parseOpenApi(text, 'document');
  known.set(text, document);
  return document;
}

async function work(job: CheckerJob): Promise<CheckerReply> {
  const needed = documentsOf(job);
  for (const text of known.keys()) if (!needed.includes(text)) known.delete(text);
  if ('usage' in job) {
    const { storedUsage } = await import('./stored-usage');
    const document = job.usage.document && documentOf(job.usage.document.text);
    try {
      return { type: 'usage', outcome: storedUsage(job.usage, job.question, document) };
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      return { type: 'usage', outcome: { error: { code: error.code, message: error.message } } };
    }
  }
  const [document, pactText] = [documentOf(job.document), job.pact];
  if (pactText === undefined) return { type: 'read' };
  const [{ readPact }, { checkPact }] = await Promise.all([
    import('../../core/pact/read'),
    import('../../analysis/openapi/check-pact'),
  ]);
  const pact = readPact(pactText, 'pact');
  const earlier = [...(job.earlier ?? []).map(documentOf), ...(job.followsItself ? [document] : [])];
  const findings = await checkPact(document, pact, earlier);
  return { type: 'compared', comparison: comparisonOf(findings, pact.interactions) };
}

function refusalOf(error: unknown): CheckerReply {
  if (error instanceof HandfastError) return { type: 'refused', cause: error.message };
  throw error;
}

answerJobs((job: CheckerJob) => work(job).catch(refusalOf));
