// Runs Jest in one project after another, because loading Jest costs more than a small run does.
const { buildArgv, runCLI } = require('jest');

let output;
process.stderr.write = (chunk) => Boolean((output += chunk));

process.on('message', async ({ cwd, args }) => {
  output = '';
  process.chdir(cwd);
  process.argv.splice(2, Infinity, ...args);
  const { results } = await runCLI(await buildArgv(args), [cwd]);
  process.send({ code: results.success ? 0 : 1, output });
});
