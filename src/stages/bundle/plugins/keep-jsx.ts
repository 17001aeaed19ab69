import path from 'node:path';
import type { InputOptions, Plugin, PluginContext } from 'rollup';
import { relativeTo } from '../../../base/paths';
import type { JobContext } from '../job/context';
import type { Origin } from '../job/jsx-factory';

/** Rollup takes a factory from one module, under its own name or as the default. This one offers it in that way. */
const FACTORY = '\0jsx-factory';

function offerOf({ from, imported }: Origin, name: string, exported: string): string {
  const source = JSON.stringify(from);
  if (imported === '*') return `export * as ${exported} from ${source};`;
  // Rollup cannot give another name to a bundled module's default export.
  return imported === 'default' && path.isAbsolute(from)
    ? `import $${name} from ${source}; const ${name} = $${name}; export { ${name} as ${exported} };`
    : `export { ${JSON.stringify(imported)} as ${exported} } from ${source};`;
}

/** Has Rollup keep JSX, and its factory, which nothing uses until the consumer compiles the JSX. */
export function keepJsx(context: JobContext): Plugin | undefined {
  if (!context.job.keepsJsx) return undefined;
  const { root, tsconfig } = context.project;
  const { jsx, jsxFactory: factory = 'React.createElement', jsxFragmentFactory } = tsconfig.compilerOptions;
  const fragment = jsxFragmentFactory ?? factory.replace(/[^.]+$/, 'Fragment');
  const lines = new Set<string>();
  return {
    name: 'keep-jsx',
    async options(options): Promise<InputOptions> {
      if (jsx?.startsWith('react-jsx')) return { ...options, jsx: 'preserve' };
      const { factoryOrigin, jsxModules } = await import('../job/jsx-factory');
      const modules = await jsxModules(context);
      const offer = (written: string): string | undefined => {
        const [name = '', member] = written.split('.');
        const origin = factoryOrigin(context, modules, name);
        if (!origin) return undefined;
        lines.add(offerOf(origin, name, member ? 'default' : name));
        return written;
      };
      if (!offer(factory)) return { ...options, jsx: 'preserve' };
      return { ...options, jsx: { mode: 'preserve', factory, fragment: offer(fragment), importSource: FACTORY } };
    },
    resolveId(specifier, importer, options) {
      if (importer !== FACTORY) return specifier === FACTORY ? FACTORY : null;
      return path.isAbsolute(specifier) ? specifier : this.resolve(specifier, context.job.entries[0]?.source, options);
    },
    load: (id) => (id === FACTORY ? [...lines].join('\n') : null),
    async renderChunk(code, { modules }) {
      const { lostDirectives, lostFactory, renamedComponents } = await import('../job/jsx-names');
      const chunk = this.parse(code);
      for (const [id, { code: own }] of Object.entries(modules)) {
        if (!own?.includes('<') || !path.isAbsolute(id)) continue;
        const [source, rendered] = [this.parse(this.getModuleInfo(id)?.code ?? ''), this.parse(own)];
        const lost = lines.size > 0 ? lostFactory(rendered, chunk, factory) : [];
        for (const warning of [...lost, ...renamedComponents(source, rendered), ...lostDirectives(rendered, chunk)])
          context.warn({ where: relativeTo(root, id), ...warning });
      }
    },
  };
}

/** The plugin with a `this.parse` that takes JSX. Rollup's own does not, whatever the `jsx` option says. */
export function parsingJsx(plugin: Plugin): Plugin {
  const hooks = (['load', 'transform', 'buildEnd', 'renderChunk', 'generateBundle'] as const).flatMap((name) => {
    const hook = plugin[name];
    if (!hook) return [];
    const run = (typeof hook === 'function' ? hook : hook.handler) as (...args: unknown[]) => unknown;
    function handler(this: PluginContext, ...args: unknown[]): unknown {
      const parse: PluginContext['parse'] = (code, options) => this.parse(code, { ...options, jsx: true });
      return run.apply(Object.create(this, { parse: { value: parse } }), args);
    }
    return [[name, typeof hook === 'function' ? handler : { ...hook, handler }] as const];
  });
  return { ...plugin, ...Object.fromEntries(hooks) };
}
