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
