import { runInThisContext } from 'node:vm';

/** Under Jest, each test file has a copy of `process`, which gets no events and whose `env` native code never sees. */
export const realProcess = runInThisContext('process') as NodeJS.Process;
