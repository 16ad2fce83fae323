import type { BaseUrl } from '../../stub/base-url';

/**
 * Lists a host in `no_proxy` until the returned function is called. A client would otherwise address the proxy of
 * `http_proxy`, and nock throws on such a request before any interceptor hears of it.
 */
export function bypassProxy({ origin, port }: BaseUrl): () => void {
  const { env } = process;
  if (!Object.keys(env).some((name) => /(https?|all)_proxy$/i.test(name) && env[name])) return () => undefined;
  const entry = `${new URL(origin).hostname}:${port}`;
  const inUse = ['no_proxy', 'NO_PROXY'].filter((name) => env[name]);
  const names = inUse.length > 0 ? inUse : ['no_proxy'];
  for (const name of names) env[name] = env[name] ? `${env[name]},${entry}` : entry;

  return () => {
    for (const name of names) {
      const entries = env[name]?.split(',') ?? [];
      if (entries.includes(entry)) entries.splice(entries.lastIndexOf(entry), 1);
      if (entries.length > 0) env[name] = entries.join(',');
      else delete env[name];
    }
  };
}
