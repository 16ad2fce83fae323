// Runs one PostgreSQL for the parent process. However the parent ends, the server is stopped and its files removed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import process from 'node:process';
import { account, emptyCluster, handOver, newFolder, PASSWORD, USER } from './cluster.mjs';
import { findPrograms } from './programs.mjs';

const data = newFolder();
let server;
let port;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

function launch() {
  const settings = [`port=${port}`, 'listen_addresses=127.0.0.1', 'unix_socket_directories=', ...process.argv.slice(2)];
  const flags = ['-D', data, ...settings.flatMap((setting) => ['-c', setting])];
  const options = { ...account, cwd: data, stdio: ['ignore', 'ignore', 'pipe'] };
  server = spawn(findPrograms().postgres, flags, options);
  return new Promise((resolve, reject) => {
    let log = '';
    server.once('error', reject).once('close', () => reject(new Error(`PostgreSQL did not start:\n${log}`)));
    server.stderr.on('data', function watch(chunk) {
      log += chunk;
      if (!log.includes('ready to accept connections')) return;
      server.stderr.off('data', watch).resume();
      resolve();
    });
  });
}

async function start() {
  const isFirst = port === undefined;
  if (isFirst) {
    cpSync(emptyCluster(findPrograms().initdb), data, { recursive: true });
    handOver(data);
  }
  port ??= await freePort();
  try {
    await launch();
  } catch (error) {
    if (!isFirst || !error.message.includes('Address already in use')) throw error;
    // Something took the port between the probe and the launch.
    port = undefined;
    await start();
  }
}

/** With no checkpoint, as in a crash. */
async function stop() {
  if (server?.kill('SIGQUIT')) await once(server, 'exit');
}

async function end() {
  await stop();
  rmSync(data, { recursive: true, force: true });
  process.exit();
}

for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, end);
if (!process.connected) await end();
process.on('message', async (command) => {
  const reply = await { start, stop }[command]().then(
    () => ({ url: `postgres://${USER}:${PASSWORD}@127.0.0.1:${port}/postgres` }),
    (error) => ({ failure: error.message }),
  );
  if (process.connected) process.send(reply);
});
