/** The child process in which the broker reads documents, compares pacts with them and works out field usage. */
import { Worker } from 'node:worker_threads';
import type { OpenApiDocument } from '../../analysis/openapi/document';
import { parseOpenApi } from '../../analysis/openapi/load';
import { HandfastError, messageOf } from '../../support/errors';
import type { CheckerJob, CheckerReply } from './checker';
import { comparisonOf } from './comparison';

/** On a thread of its own, because a runaway pattern would keep this one from noticing that the parent is gone. */
const WATCH_PARENT = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
}, 1000);`;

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

function replyTo(error: unknown): CheckerReply {
  if (error instanceof HandfastError) return { type: 'refused', cause: error.message };
  return { type: 'stopped', cause: `failed (${messageOf(error)})` };
}

new Worker(WATCH_PARENT, { eval: true }).unref();
process.on('message', (job: CheckerJob) => {
  void work(job)
    .catch(replyTo)
    .then((reply) => process.send?.(reply));
});
