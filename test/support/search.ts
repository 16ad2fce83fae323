/** A property test's seed. `SEED` tries another. */
export const seedOr = (usual: number): number => Number(process.env.SEED ?? usual);

/** How many cases a property test tries. CI sets `PROPERTY_SCALE` for a longer search. */
export const runs = (quick: number): number => quick * Number(process.env.PROPERTY_SCALE ?? 1);
