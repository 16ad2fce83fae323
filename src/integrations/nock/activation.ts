import http from 'node:http';
import { nock } from './load-nock';

export interface Activation {
  /** By `nock.restore()`, even if `nock.activate()` followed. */
  wasInterrupted(): boolean;
  release(): void;
}

let holders = 0;
/** Each activation of nock makes a new `ClientRequest`, which so tells one from another. */
let ourActivation: unknown;

/** Switches nock on if it is off, and in that case off again when the last holder is done. */
export function holdNockActive(): Activation {
  if (!nock.isActive()) {
    nock.activate();
    ourActivation = http.ClientRequest;
  }
  const atStart = http.ClientRequest;
  holders += 1;
  return {
    wasInterrupted: () => http.ClientRequest !== atStart,
    release() {
      holders -= 1;
      if (holders === 0 && http.ClientRequest === ourActivation) nock.restore();
    },
  };
}

/**
 * Jest drops a test file's copy of nock, but not what that did to Node's `http`. Nock cannot go off any sooner, since
 * the user may import it too, and the requests of their tests and hooks would then reach the network.
 */
export function restoreAfterJestFile(): void {
  // Jest 30 keeps the list of `addEventHandler` here.
  const handlers: unknown = Reflect.get(globalThis, Symbol.for('EVENT_HANDLERS'));
  if (!Array.isArray(handlers)) return;
  handlers.push(function restoreNockAtTeardown({ name }: { name: string }): void {
    if (name === 'teardown' && nock.isActive()) nock.restore();
  });
}
