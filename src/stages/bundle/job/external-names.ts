import path from 'node:path';
import type { OutputOptions } from 'rollup';
import { followsNodeModules } from '../../project/compiler-defaults';
import { rewrites } from '../../project/options/specs/code';
import { findInstalled, isRuntimeDependency, packageNameOf, readManifest } from '../../project/package-json';
import type { JobContext } from './context';

export const KNOWN_GLOBALS: Readonly<Record<string, string>> = {
  react: 'React',
  'react-dom': 'ReactDOM',
  'react-dom/client': 'ReactDOM',
  'react-dom/server': 'ReactDOMServer',
  'react-native': 'ReactNative',
  'prop-types': 'PropTypes',
  'preact/jsx-runtime': 'jsxRuntime',
  lodash: '_',
  'lodash-es': '_',
  'lodash/fp': '_',
  underscore: '_',
  jquery: 'jQuery',
  vue: 'Vue',
  three: 'THREE',
  'rxjs/operators': 'rxjs.operators',
};

/** The function that `lodash/map` or `lodash/map.js` names. Undefined for `lodash/fp` and the whole builds. */
function lodashFunction(specifier: string): string | undefined {
  const name = /^lodash(?:-es)?\/([a-zA-Z]+)(?:\.js)?$/.exec(specifier)?.[1];
  return name && !['fp', 'core', 'index', 'lodash'].includes(name) ? name : undefined;
}

/** The global that a script finds an external package under. */
export function globalFor(named: Readonly<Record<string, string>>, specifier: string): string {
  const globals = new Map(Object.entries({ ...KNOWN_GLOBALS, ...named }));
  const member = lodashFunction(specifier);
  const guess = specifier
    .replace(/^@[^/]*\/|^node:/, '')
    .replace(/[^\w$]+(.?)/g, (_, next: string) => next.toUpperCase());
  return globals.get(specifier) ?? (member ? `${globals.get('lodash')}.${member}` : guess.replace(/^\d/, '_$&'));
}

/** An IIFE has each global as code, where `my-lib.core` would be a subtraction. What is code already stays. */
export function globalAsCode(global: string): string {
  if (/[[(|]/.test(global)) return global;
  const isName = (part: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(part);
  const parts = global.split('.').map((part) => (isName(part) ? `.${part}` : `[${JSON.stringify(part)}]`));
  return parts.join('').replace(/^\.|^(?=\[)/, (dot) => (dot ? '' : 'this'));
}

/** Node's ES loader does not add `.js` or `/index.js` to a subpath of a package without `exports`. */
function withExtension(context: JobContext, specifier: string): string {
  const { root, pkg } = context.project;
  const name = packageNameOf(specifier);
  if (specifier === name || /\.([cm]?js|json)$/.test(specifier)) return specifier;
  if (name === 'lodash' || name === 'lodash-es') return `${specifier}.js`;
  // The consumer chooses a peer's version, which may have `exports` though the one installed here has none.
  if (!Object.hasOwn(pkg.dependencies ?? {}, name) || Object.hasOwn(pkg.peerDependencies ?? {}, name)) return specifier;
  const folder = findInstalled(root, name);
  context.addInput(path.join(folder ?? path.join(root, 'node_modules', name), 'package.json'));
  if (!folder || readManifest(folder).exports) return specifier;
  const target = path.join(folder, specifier.slice(name.length));
  if (context.exists(`${target}.js`)) return `${specifier}.js`;
  // A folder with its own package.json sends bundlers to another file than Node.
  const isPlainFolder =
    context.exists(path.join(target, 'index.js')) && !context.exists(path.join(target, 'package.json'));
  return isPlainFolder ? `${specifier.replace(/\/$/, '')}/index.js` : specifier;
}

/** Whether ES module builds import `lodash-es` in place of `lodash`. */
export function usesLodashEs({ project, job }: JobContext): boolean {
  return job.format === 'esm' && isRuntimeDependency(project.pkg, 'lodash-es') && rewrites(project.options, 'lodash');
}

/** The specifier by which an ES module build imports an external one. */
export function esmSpecifier(context: JobContext, specifier: string): string {
  if (path.isAbsolute(specifier)) return '';
  const isLodash = specifier === 'lodash' || (specifier.startsWith('lodash/') && lodashFunction(specifier));
  return withExtension(
    context,
    isLodash && usesLodashEs(context) ? specifier.replace('lodash', 'lodash-es') : specifier,
  );
}

/** In sources that follow Node's rules, the default export of a CommonJS package is all of `module.exports`. */
export function interopFor(context: JobContext): OutputOptions['interop'] {
  const { project, job } = context;
  // The plugin `loose-output` does the rest.
  if (job.interop === 'loose') return 'compat';
  if (job.interop !== 'auto' || !followsNodeModules(project)) return job.interop;
  return (id) => {
    const folder = id && findInstalled(project.root, packageNameOf(id));
    if (!folder) return 'auto';
    context.addInput(path.join(folder, 'package.json'));
    const { type, exports = '', main = '' } = readManifest(folder);
    return type === 'module' || /"import"|\.mjs"/.test(JSON.stringify([exports, main])) ? 'auto' : 'default';
  };
}
