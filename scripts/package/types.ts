import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Folder } from './folder';

const RESOLUTIONS = {
  node16: { module: 'node16', files: ['types.mts', 'types.cts'] },
  bundler: { module: 'esnext', files: ['types.ts'] },
};

/** A user's compiler, which checks our declarations too, and has no types but those that came with the package. */
export async function checkTypes(project: Folder, compiler: string): Promise<void> {
  for (const file of RESOLUTIONS.node16.files) copyFileSync(join(project.path, 'types.ts'), join(project.path, file));
  for (const [moduleResolution, { module, files }] of Object.entries(RESOLUTIONS)) {
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'es2022',
      types: [],
      strict: true,
      declaration: true,
      noEmit: true,
    };
    project.write('tsconfig.types.json', { compilerOptions, files });
    await project.run(['node', compiler, '-p', 'tsconfig.types.json']);
  }
}
