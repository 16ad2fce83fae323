/** One application, or all that have a label. */
export interface Party {
  name?: string;
  label?: string;
}

/** With neither, a webhook is about every application. */
export function partyOf(name: string | null | undefined, label: string | null | undefined): Party | undefined {
  return (name ?? label ?? null) === null ? undefined : { name: name ?? undefined, label: label ?? undefined };
}
