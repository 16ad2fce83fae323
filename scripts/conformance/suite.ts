export interface CaseResult {
  name: string;
  /** What went wrong; nothing for a pass. */
  failure?: string;
  /** Why the case does not get its usual verdict, where that is known and was checked. */
  exception?: string;
}

/** Runs the cases that it finds in the data folder. */
export type Suite = (dataFolder: string) => Promise<CaseResult[]>;
