import { PastLimit } from '../past-limit';

export const MAX_ARMS = 2000;
export const MAX_DEPTH = 64;
const MAX_STEPS = 2_000_000;

export class Budget {
  private steps = 0;

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw new PastLimit(`more than ${MAX_STEPS} steps`);
  }
}
