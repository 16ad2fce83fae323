// Prints what `require` and `import` give for each entry point that is named.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

for (const entry of process.argv.slice(2)) {
  const [required, imported] = [require(entry), await import(entry)];
  const names = Object.keys(required).filter((name) => imported[name] !== required[name]);
  console.log(entry, imported.default === required && names.length === 0 ? 'is the same' : `differs: ${names}`);
}
