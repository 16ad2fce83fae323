/** A part of a listing that could be huge. */
export interface Page {
  offset: number;
  limit: number;
}
