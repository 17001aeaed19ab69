import type { InputOptions, Plugin, PluginContext } from 'rollup';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';

/** The package that the sources import a classic JSX factory from, such as `preact` for `h`. */
async function factorySource({ compilation }: JobContext, factory: string): Promise<string | undefined> {
  const { parseAst } = await import('rollup/parseAst');
  const [name = ''] = factory.split('.');
  for (const text of (await compilation.emitted()).filter((one) => one.includes(name))) {
    for (const node of parseAst(text, { jsx: true }).body) {
      if (node.type !== 'ImportDeclaration' || !node.specifiers.some(({ local }) => local.name === name)) continue;
      if (!isRelative(String(node.source.value))) return String(node.source.value);
    }
  }
  return undefined;
}

/** Has Rollup keep JSX, and the import of its factory, which nothing uses until the consumer compiles the JSX. */
export function keepJsx(context: JobContext): Plugin | undefined {
  if (!context.job.keepsJsx) return undefined;
  const {
    jsx,
    jsxFactory: factory = 'React.createElement',
    jsxFragmentFactory,
  } = context.project.tsconfig.compilerOptions;
  return {
    name: 'keep-jsx',
    async options(options): Promise<InputOptions> {
      const importSource = jsx?.startsWith('react-jsx') ? undefined : await factorySource(context, factory);
      const fragment = jsxFragmentFactory ?? factory.replace(/[^.]+$/, 'Fragment');
      return { ...options, jsx: importSource ? { mode: 'preserve', factory, fragment, importSource } : 'preserve' };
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
