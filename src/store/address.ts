export function isDatabaseUrl(database: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(database);
}

/** For messages. A URL loses its user and its query, because either may hold a password. */
export function shownDatabase(database: string): string {
  if (!isDatabaseUrl(database)) return database;
  if (!URL.canParse(database)) return 'the database URL';
  const { protocol, host, pathname } = new URL(database);
  return `${protocol}//${host}${pathname}`;
}
