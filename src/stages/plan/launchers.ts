import path from 'node:path';
import { isDeclaration, isJavaScript } from '../../base/file-kinds';
import { isWithin, relativeTo } from '../../base/paths';
import type { Layout } from './layout';
import { couldBeOutput, isInBuildFolder, isInOutputFolder } from './static-files';
import type { Target } from './targets';

/** The strings in a script or a declaration file, as far as it can be read. */
function stringsIn(text: string): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most projects have no launcher
  const { tokenizer, tokTypes } = require('acorn') as typeof import('acorn');
  const found: string[] = [];
  try {
    for (const { type, start, end } of tokenizer(text, { ecmaVersion: 'latest', allowHashBang: true }))
      if (type === tokTypes.string) found.push(text.slice(start + 1, end - 1));
  } catch {
    // It may be a shell script.
  }
  return found;
}

/**
 * The paths in the output folder that a target leads to, if it is a launcher: a hand-written file such as `bin/cli.js`
 * that loads `../dist/cli.js`. They are relative to the project.
 */
export function launchedBy(layout: Layout, target: Target): string[] {
  const { root, tree, outDir, sourceRoot } = layout;
  const file = path.join(root, target.path);
  if (isWithin(outDir, sourceRoot) || isInOutputFolder(layout, target.path) || !couldBeOutput(layout, target))
    return [];
  if (!tree.isHandWritten(file)) return [];
  const launched = stringsIn(tree.read(file))
    .filter((text) => /^\.\.?\//.test(text))
    .map((text) => path.resolve(path.dirname(file), text))
    .filter((one) => isWithin(outDir, one))
    .map((one) => relativeTo(root, one));
  // Any other file in a build folder is another tool's old output, which this build replaces.
  if (launched.length > 0 || !isInBuildFolder(layout, target.path)) tree.dependOn(file);
  return launched;
}

/** The code that launchers load, as if package.json named it. What a command loads is a command too. */
export function launchedTargets(layout: Layout, targets: readonly Target[]): Target[] {
  // Each module has an output already.
  if (layout.project.options.preserveModules) return [];
  return targets
    .filter((target) => !isDeclaration(target.path))
    .flatMap((target) =>
      launchedBy(layout, target)
        // The files behind a switch come with it.
        .filter((file) => isJavaScript(file) && !/\.cjs\.(development|production)\./.test(file))
        .map((file) => {
          const origin = target.origin === 'bin' ? 'bin' : 'launcher';
          return { field: target.path, origin, key: file, conditions: [], path: file };
        }),
    );
}

/** The declarations that hand-written ones pass on, as `types.d.ts` does with `export * from './dist/types'`. */
export function launchedDeclarations(layout: Layout, targets: readonly Target[]): Target[] {
  const outDir = relativeTo(layout.root, layout.outDir);
  const declarationOf = (file: string): string => {
    if (isDeclaration(file)) return file;
    return (file === outDir ? `${file}/index` : file).replace(/(?:\.([cm]?)js)?$/, '.d.$1ts');
  };
  return targets
    .filter((target) => isDeclaration(target.path))
    .flatMap((target) =>
      launchedBy(layout, target)
        .map(declarationOf)
        .map((file) => ({ field: target.path, origin: 'launcher', key: file, conditions: [], path: file })),
    );
}
