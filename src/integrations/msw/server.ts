import { invalidOption } from '../../support/errors';

/** What Handfast needs of the server that `setupServer()` gives. */
export interface MswServer {
  use(...handlers: never[]): void;
  resetHandlers(): void;
  listHandlers(): readonly unknown[];
  events: object;
}

export function checkServer(server: MswServer, caller: string): void {
  if (typeof server?.listHandlers !== 'function')
    throw invalidOption(`${caller} takes the server from msw's setupServer() as its first argument.`);
}

/** msw can only drop all that was added, so the others are added again. */
export function removeHandler(server: MswServer, handler: unknown): void {
  const others = server.listHandlers().filter((one) => one !== handler);
  server.resetHandlers();
  const initial = new Set(server.listHandlers());
  server.use(...(others.filter((one) => !initial.has(one)) as never[]));
}
