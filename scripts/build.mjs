import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import process from 'node:process';

// Both TypeScript packages name their command `tsc`, so the native one is run by its path.
const compiler = 'node_modules/typescript-native/bin/tsc';
const { status } = spawnSync(process.execPath, [compiler, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// npm makes an installed command executable, but not the one in its own checkout.
chmodSync('dist/cli/main.js', 0o755);
