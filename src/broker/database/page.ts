/** A part of a listing that could be huge. */
export interface Page {
  offset: number;
  limit: number;
}

/** The last page instead of one beyond the end, as an old link asks for once the list has shrunk. */
export function withinTotal({ offset, limit }: Page, total: number): Page {
  return { offset: Math.min(offset, Math.max(0, Math.ceil(total / limit) - 1) * limit), limit };
}
