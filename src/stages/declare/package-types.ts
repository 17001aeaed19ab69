// What a consumer under `node16` finds when our declarations import a package. A plain build asks this, and so cannot
// load the compiler for it.
import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import { isDeclaration } from '../../base/file-kinds';
import { ancestors } from '../../base/paths';
import { findInstalled, packageNameOf, readManifest } from '../project/package-json';
import { subpathTargets } from '../project/subpaths';
import { typesPackageOf } from './inlined';

type Mode = 'import' | 'require';

function declarationFor({ exists }: BuildContext, target: string, mayGuess: boolean): string | undefined {
  const named = isDeclaration(target) ? [target] : [target.replace(/\.([cm]?)js$/, '.d.$1ts'), target];
  const guessed = mayGuess ? [`${target}.d.ts`, path.join(target, 'index.d.ts')] : [];
  return [...named, ...guessed].find((file) => /\.[cm]?tsx?$/.test(file) && exists(file));
}

/** The file with a specifier's types, and whether the package's `exports` chose it. */
function findTypes(
  context: BuildContext,
  specifier: string,
  mode: Mode,
): { file: string; isExported: boolean } | undefined {
  const name = packageNameOf(specifier);
  const request = `.${specifier.slice(name.length)}`;
  for (const folder of [name, typesPackageOf(name)].flatMap((one) => findInstalled(context.project.root, one) ?? [])) {
    context.addInput(path.join(folder, 'package.json'));
    const pkg = readManifest(folder);
    const isExported = pkg.exports !== undefined && pkg.exports !== null;
    const plain = request === '.' ? [pkg.typings, pkg.types, pkg.main, 'index'] : [request];
    const targets = isExported
      ? subpathTargets(pkg, request, ['types', 'node', mode]).map(({ target }) => target)
      : plain;
    for (const target of targets.filter((one) => typeof one === 'string')) {
      const file = declarationFor(context, path.join(folder, target), !isExported);
      if (file) return { file, isExported };
    }
  }
  return undefined;
}

function isEsModule({ exists }: BuildContext, file: string): boolean {
  if (/\.[cm]ts$/.test(file)) return file.endsWith('.mts');
  const scope = ancestors(path.dirname(file)).find((folder) => exists(path.join(folder, 'package.json')));
  return scope !== undefined && readManifest(scope).type === 'module';
}

/** What `require` finds of a package's types: an ES module, nothing where `import` finds some, or what it can use. */
export function requiredTypes(context: BuildContext, specifier: string): 'es-module' | 'import-only' | 'usable' {
  return context.once(`declarations: require ${specifier}`, () => {
    const found = findTypes(context, specifier, 'require');
    if (found) return isEsModule(context, found.file) ? 'es-module' : 'usable';
    return findTypes(context, specifier, 'import') ? 'import-only' : 'usable';
  });
}

/** `lodash/map.js` for `lodash/map`: an ES module must name the very file of a package that has no `exports`. */
export function fullSpecifier(context: BuildContext, specifier: string): string {
  if (specifier === packageNameOf(specifier) || /\.([cm]?js|json)$/.test(specifier)) return specifier;
  const found = findTypes(context, specifier, 'import');
  if (!found || found.isExported) return specifier;
  const isIndex = path.basename(found.file) !== `${path.basename(specifier)}.d.ts`;
  return `${specifier}${isIndex ? '/index' : ''}.js`;
}
