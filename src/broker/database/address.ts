/** Also true of a mistyped URL, which must not become a file with a password in its name. */
export function isDatabaseUrl(database: string): boolean {
  return /^\s*([a-z][a-z\d+.:-]+:\/\/|postgres(ql)?:)/i.test(database);
}

/** Nothing for a URL in which a piece of the password could be taken for the host or the name. */
export function parseDatabaseUrl(written: string): URL | undefined {
  // A socket's URL has a user and no host, which no URL may. Its `host` parameter outranks this one.
  const database = written.replace(/^([^/]*\/\/[^/?#]*@)(?=(:\d+)?\/[^@]*[?&]host=)/, '$1localhost');
  if (!URL.canParse(database)) return undefined;
  const url = new URL(database);
  const afterHost = (url.pathname || url.search) + url.hash;
  return afterHost.includes('@') || !url.href.startsWith(`${url.protocol}//`) ? undefined : url;
}

/** For messages. A URL loses its user and its query, because either may hold a password. */
export function shownDatabase(database: string): string {
  if (!isDatabaseUrl(database)) return database;
  const url = parseDatabaseUrl(database);
  return url === undefined ? 'the database URL' : `${url.protocol}//${url.host}${url.pathname}`;
}
