const { createRequire } = require('node:module');
const { Script } = require('node:vm');
const Runtime = require('jest-runtime').default;

/** These keep nothing between tests, and do not mind objects of another realm. zod and express do mind. */
const SHARED = /^(kysely|libsql|pg)$/;

const scripts = new Map();

/** Jest's module loader, but a worker compiles each file once. Every test file still runs it anew in its own sandbox. */
module.exports = class extends Runtime {
  constructor(config, environment, ...rest) {
    super(config, environment, ...rest);
    const parameters = this.executor.injectedModuleParameters.join();
    this.executor.compile = (source, filename) => {
      if (scripts.get(filename)?.source !== source) {
        const wrapped = `(function (${parameters}) {\n${source.replace(/^#!.*/, '')}\n})`;
        scripts.set(filename, { source, script: new Script(wrapped, { filename, lineOffset: -1 }) });
      }
      const context = environment.getVmContext();
      return context && scripts.get(filename).script.runInContext(context);
    };
  }

  requireModule(from, name, ...rest) {
    return SHARED.test(name) ? createRequire(from)(name) : super.requireModule(from, name, ...rest);
  }
};
