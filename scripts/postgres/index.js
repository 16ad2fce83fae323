const { fork } = require('node:child_process');
const { once } = require('node:events');
const { join } = require('node:path');

// Plain JavaScript, so that Jest's global setup does not have to load a compiler.
exports.startPostgres = async (settings = []) => {
  const keeper = fork(join(__dirname, 'keeper.mjs'), settings, { execArgv: [] });
  const ended = once(keeper, 'exit');
  const end = async () => {
    if (keeper.connected) keeper.disconnect();
    await ended;
  };
  const ask = async (command) => {
    keeper.send(command);
    const [reply] = await Promise.race([once(keeper, 'message'), ended]);
    if (reply?.url !== undefined) return reply.url;
    await end();
    throw new Error(reply?.failure ?? 'The keeper of PostgreSQL ended early.');
  };
  return { url: await ask('start'), crash: () => ask('stop'), restart: () => ask('start'), end };
};
