/** For an application or environment that was given none: `pre-prod` becomes `Pre Prod`. */
export function displayNameOf(name: string): string {
  const title = name.replace(/[_-]+/g, ' ').replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());
  return title.trim() === '' ? name : title;
}

/** The display name, if somebody chose one. */
export function chosenDisplayName({ name, displayName }: { name: string; displayName: string }): string | undefined {
  return [name, displayNameOf(name)].includes(displayName) ? undefined : displayName;
}
