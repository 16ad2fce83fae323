import http from 'node:http';
import { nock } from './load-nock';

export interface Activation {
  /** By `nock.restore()`, even if `nock.activate()` followed. */
  wasInterrupted(): boolean;
  release(): void;
}

let users = 0;
/** Each activation of nock makes a new `ClientRequest`, so that class identifies the activation. */
let ourActivation: unknown;

/** Switches nock on if it is off, and in that case off again when its last user is done. */
export function keepNockActive(): Activation {
  if (!nock.isActive()) {
    nock.activate();
    ourActivation = http.ClientRequest;
  }
  const atStart = http.ClientRequest;
  users += 1;
  return {
    wasInterrupted: () => http.ClientRequest !== atStart,
    release() {
      users -= 1;
      if (users === 0 && http.ClientRequest === ourActivation) nock.restore();
    },
  };
}
