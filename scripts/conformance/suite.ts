export interface CaseResult {
  name: string;
  /** What went wrong; nothing for a pass. */
  failure?: string;
}

/** Runs the cases that it finds in the data folder. */
export type Suite = (dataFolder: string) => Promise<CaseResult[]>;
