/** Real randomness and the real time, for generators. */
export const realChance = {
  random: (): number => Math.random(),
  now(): { clock: Date; offsetMinutes: number; zone: string } {
    const offsetMinutes = -new Date().getTimezoneOffset();
    const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
    return { clock: new Date(Date.now() + offsetMinutes * 60_000), offsetMinutes, zone };
  },
};
