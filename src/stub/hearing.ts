import type { Mismatch } from '../core/match/mismatch';
import type { ActualRequest } from '../core/pact/model';
import { standardMismatches } from '../engine/requests/compare-request';
import { requestMismatches } from '../record/mock/match-request';
import type { Candidate } from './candidate';
import { traitsOf } from './traits';

/** One request, about which the engine is asked at most once for each family. */
export class Hearing {
  readonly traits: ReadonlySet<string>;
  private readonly verdicts = new Map<string, { about: Candidate; mismatches: Mismatch[] }>();

  constructor(readonly request: ActualRequest) {
    this.traits = traitsOf(request);
  }

  /** Whether the engine has refused it already, for this candidate or one of its family. */
  isRuledOut({ likeness }: Candidate): boolean {
    return Boolean(this.verdicts.get(likeness)?.mismatches.length);
  }

  mismatchesWith(candidate: Candidate): Promise<Mismatch[]> {
    const { expected, likeness } = candidate;
    // In Pact, a request with no body says nothing about the body.
    const sent = expected.request.body === undefined ? { ...this.request, body: undefined } : this.request;
    return requestMismatches(expected, sent, async (...pair) => {
      const known = this.verdicts.get(likeness);
      // A refusal quotes the example, so it serves only the candidate that it was about.
      if (known && (known.mismatches.length === 0 || known.about === candidate)) return known.mismatches;
      const mismatches = await standardMismatches(...pair);
      this.verdicts.set(likeness, { about: candidate, mismatches });
      return mismatches;
    });
  }
}
