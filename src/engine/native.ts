import { isMainThread } from 'node:worker_threads';
import type { Ffi } from '@pact-foundation/pact-core/src/ffi/types';
import { codedError, messageOf } from '../support/errors';
import { realProcess } from '../support/real-process';

let loaded: Ffi | undefined;

/**
 * The Pact engine's native library. It is loaded without pact-core's wrapper,
 * which takes longer to start than a hundred tests take to run, and logs to the console.
 */
export function nativeEngine(): Ffi {
  loaded ??= load();
  return loaded;
}

function load(): Ffi {
  realProcess.env.PACT_DO_NOT_TRACK = 'true';

  const { platform, arch } = process;
  // Jest's own `require` may give mocks.
  const requireBesideCore = realProcess
    .getBuiltinModule('node:module')
    .createRequire(require.resolve('@pact-foundation/pact-core/package.json'));
  const name = `@pact-foundation/pact-core-${platform === 'win32' ? 'windows' : platform}-${arch}`;
  const failures: string[] = [];
  for (const candidate of platform === 'linux' ? [`${name}-glibc`, `${name}-musl`] : [name]) {
    try {
      const folder = requireBesideCore.resolve(`${candidate}/package.json`).replace(/package\.json$/, '');
      return (requireBesideCore('node-gyp-build') as (folder: string) => Ffi)(folder);
    } catch (error) {
      failures.push(messageOf(error).split('\n')[0] ?? '');
    }
  }
  throw codedError(
    'engine-unavailable',
    `The Pact engine cannot be loaded on ${platform}-${arch}: ${failures.join('; ')}. ` +
      'It comes as an optional dependency, so install without --omit=optional.',
  );
}

/** A worker thread has a copy of the environment too, and no way to the real one. */
export const canTurnTrackingOff = isMainThread;
