import type { ModuleInfo, Plugin, PluginContext } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { followsNodeModules } from '../../project/compiler-defaults';
import { Reexports, reexportedNames } from '../interop/reexports';
import type { JobContext } from '../job/context';
import { entrySource, shebangIn } from '../job/directive';
import { hasRequire } from '../job/module-kind';
import { lexNames } from '../sources/lexed-names';
import { requiredNames } from '../sources/packages';

/** The module that @rollup/plugin-commonjs puts between a CommonJS one and the ES modules that import it. */
const IMPORT_PROXY = /^\0(.+)\?commonjs-es-import$/;
/**
 * Ours, in front of that one, which declares each name that Node finds, and each further one that its id lists.
 * With `whole`, its default is all of `module.exports`.
 */
const OWN_PROXY = /^\0(.+)\?commonjs-(?:(whole)|names)((?:&[^&]*)*)$/;

/** What Node's `import` finds in a CommonJS module: names, and packages whose names it passes on. */
export interface CommonJsNames {
  names: string[];
  packages: string[];
}

/** The names of an entry whose source is CommonJS. Its `module.exports` is then the CommonJS output's too. */
export function commonJsEntryOf(info: ModuleInfo | null): CommonJsNames | undefined {
  return info?.meta.commonJsEntry as CommonJsNames | undefined;
}

const quote = (text: string): string => JSON.stringify(text);

/** Exports each name of the variable `whole`. The read is marked pure, so that an unused name costs nothing. */
function exportsOfWhole({ names, packages }: CommonJsNames): string[] {
  return [
    'function exportOf(object, name) { return object[name]; }',
    ...names.map(
      (name, at) => `var _${at} = /*#__PURE__*/ exportOf(whole, ${quote(name)});\nexport { _${at} as ${quote(name)} };`,
    ),
    ...packages.map((name) => `export * from ${quote(name)};`),
  ];
}

/** In a script, each name follows `module.exports` as that changes, which is the default export. */
function liveNames({ names }: CommonJsNames): string {
  const getterOf = (name: string): string => `{ get: function () { return exports['default'][${name}]; } }`;
  return names
    .map(quote)
    .map((name) => `Object.defineProperty(exports, ${name}, ${getterOf(name)});`)
    .join('\n');
}

/** Gives CommonJS modules the names and the default export that Node would: as entries, and in re-exports. */
export function commonjsNames(context: JobContext): Plugin {
  const { project, job } = context;
  const sources = new Map<string, string>();
  const hasNodeRules = followsNodeModules(project);

  const reexports = new Reexports();

  async function namesOf(rollup: PluginContext, id: string, seen = new Set<string>()): Promise<CommonJsNames> {
    seen.add(id);
    const { names, passedOn } = await lexNames(sources.get(id) ?? '');
    const packages: string[] = [];
    for (const specifier of passedOn) {
      const target = await rollup.resolve(specifier, id, { custom: { 'node-resolve': { isRequire: true } } });
      if (target?.external) {
        // Beside the `require` that stays, `export *` would load the package too soon, and perhaps as a second copy.
        const known = job.format === 'esm' && hasRequire(job) && (await requiredNames(rollup, context, target.id));
        if (known) names.push(...known);
        else packages.push(target.id);
      }
      if (!target || target.external || seen.has(target.id)) continue;
      const { exports } = await rollup.load(target);
      const inner = await namesOf(rollup, target.id, seen);
      const isEsModule = !exports?.includes('__require');
      names.push(...inner.names, ...(isEsModule ? (exports ?? []) : []));
      packages.push(...inner.packages);
    }
    return { names: [...new Set(names)].filter((name) => !/^(default|__esModule|\*)$/.test(name)), packages };
  }

  function entryCode(source: string, found: CommonJsNames): string {
    const start = `import { __require } from ${quote(source)};\nvar whole = __require();\n`;
    if (job.format === 'cjs') return `${start}export default whole;`;
    const isCompiled = `whole && whole.__esModule && Object.prototype.hasOwnProperty.call(whole, 'default')`;
    return [
      `${start}export default ${hasNodeRules ? 'whole' : `${isCompiled} ? whole.default : whole`};`,
      ...exportsOfWhole(found),
    ].join('\n');
  }

  return {
    name: 'commonjs-names',
    resolveId: {
      order: 'pre',
      handler(specifier, importer = '', options) {
        if (OWN_PROXY.test(importer) && IMPORT_PROXY.test(specifier)) return specifier;
        const byNodeRules = hasNodeRules && isOwnCode(project.root, importer);
        if (!byNodeRules && !reexports.mayPassOn(this, importer, specifier)) return null;
        return this.resolve(specifier, importer, options).then((resolved) => {
          // A resolver that asks again for the path that it found has been given our proxy already.
          const [, source] = IMPORT_PROXY.exec(resolved?.id ?? '') ?? OWN_PROXY.exec(resolved?.id ?? '') ?? [];
          if (!source) return resolved;
          const names = reexportedNames(this.getModuleInfo(importer), specifier);
          if (!byNodeRules && !names) return resolved;
          const asked = (names ?? []).map((name) => `&${encodeURIComponent(name)}`);
          return `\0${source}?commonjs-${byNodeRules ? 'whole' : 'names'}${asked.join('')}`;
        });
      },
    },
    async load(id) {
      const [, behind, isWhole, asked = ''] = OWN_PROXY.exec(id) ?? [];
      if (behind) {
        const { names, packages } = await namesOf(this, behind);
        const all = new Set([...names, ...asked.split('&').slice(1).map(decodeURIComponent)]);
        const code = [
          `import marked, { __moduleExports as whole } from ${quote(`\0${behind}?commonjs-es-import`)};`,
          `export { whole as __moduleExports, ${isWhole ? 'whole' : 'marked'} as default };`,
          ...exportsOfWhole({ names: [...all], packages }),
        ];
        return { code: code.join('\n'), syntheticNamedExports: '__moduleExports' };
      }
      const source = entrySource(id) ?? id;
      // A hook may have put another `commonjs` plugin in place of ours, which need not wrap the module.
      if (source === id || !this.getModuleInfo(source)?.exports?.includes('__require')) return null;
      const found = await namesOf(this, source);
      const shebang = shebangIn(sources.get(source));
      // Without a map of its own, this code would go into the output's, with the absolute path that it holds.
      return { code: shebang + entryCode(source, found), map: { mappings: '' }, meta: { commonJsEntry: found } };
    },
    transform(code, id) {
      sources.set(id, code);
      reexports.forget(id);
      return null;
    },
    outro({ facadeModuleId, isEntry }) {
      const found = isEntry && commonJsEntryOf(this.getModuleInfo(facadeModuleId ?? ''));
      // Under `exportEquals`, Rollup has written this itself.
      if (!found || project.options.exportEquals) return '';
      if (job.format === 'cjs') return 'module.exports = exports.default;';
      const isDefaultWhole = hasNodeRules || !sources.get(entrySource(facadeModuleId) ?? '')?.includes('__esModule');
      return isDefaultWhole && job.format !== 'esm' && job.format !== 'system' ? liveNames(found) : '';
    },
  };
}
