/** The child process in which the broker turns pacts into pages. */
import { answerJobs } from '../../../child-worker';
import { listChanges, renderChanges } from './changes';
import { renderManual } from './manual';
import { describeNamed } from './named-entries';
import type { RendererJob } from './renderer';

function outputOf({ name, input }: RendererJob): object {
  switch (name) {
    case 'manual':
      return renderManual(input);
    case 'changes':
      return renderChanges(input);
    case 'named':
      return describeNamed(input);
    case 'changeList':
      return listChanges(input);
  }
}

answerJobs(async (job: RendererJob) => ({ type: 'rendered', output: await Promise.resolve(job).then(outputOf) }));
