/**
 * `handfast record` has each Node process of its command load this file. If one of them is Jest, it gains Handfast's
 * reporter, which is the only way to learn whether all tests ran. Jest's `--reporters` would replace the user's own.
 */
import Module from 'node:module';

type Reporter = [path: string, options: object];
type ReadConfigs = (...args: unknown[]) => Promise<{ globalConfig: { reporters?: Reporter[] } }>;

const loader = Module as unknown as { _load: (name: string, ...rest: unknown[]) => unknown };
const load = loader._load;

loader._load = function (name, ...rest) {
  const loaded = load.call(this, name, ...rest);
  if (name !== 'jest-config') return loaded;
  const original = loaded as { readConfigs: ReadConfigs };
  return { ...original, __esModule: true, readConfigs: withReporter(original.readConfigs) };
};

function withReporter(readConfigs: ReadConfigs): ReadConfigs {
  return async (...args) => {
    const configs = await readConfigs(...args);
    const ours = require.resolve('./reporter');
    const { reporters = [['default', {}]] } = configs.globalConfig;
    if (reporters.some(([path]) => path === ours)) return configs;
    return {
      ...configs,
      globalConfig: Object.freeze({ ...configs.globalConfig, reporters: [...reporters, [ours, {}]] }),
    };
  };
}
