const MAX_ENTRIES = 10_000;
const MAX_KEY_CHARACTERS = 4_000_000;

/** The results of pure work, by a text that decides them. It starts afresh when full. Callers must not change a result. */
export class Cache<T> {
  private readonly results = new Map<string, T>();
  private characters = 0;

  get(key: string, compute: () => T): T {
    if (this.results.has(key)) return this.results.get(key) as T;
    const result = compute();
    this.characters += key.length;
    if (this.results.size < MAX_ENTRIES && this.characters <= MAX_KEY_CHARACTERS) this.results.set(key, result);
    else {
      this.results.clear();
      this.characters = 0;
    }
    return result;
  }
}

export function cached<T>(compute: (text: string) => T): (text: string) => T {
  const cache = new Cache<T>();
  return (text) => cache.get(text, () => compute(text));
}
