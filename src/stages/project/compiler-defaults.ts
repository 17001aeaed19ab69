import type { Options } from './options';
import type { CompilerOptions, Project } from './types';

/** The year of a tsconfig `target`: 5 for ES5, and Infinity for `esnext`. */
export function yearOf(target: string | undefined): number | undefined {
  if (target === 'esnext') return Infinity;
  const edition = Number(/^es(\d+)$/.exec(target ?? '')?.[1]);
  if (Number.isNaN(edition)) return undefined;
  return edition === 6 ? 2015 : Math.max(edition, 5);
}

function jsxFromOptions({ jsx, jsxFragment, jsxImportSource }: Options): CompilerOptions {
  const fragment = jsxFragment === undefined ? {} : { jsxFragmentFactory: jsxFragment };
  if (jsx === 'preserve') return { jsx };
  if (jsxImportSource !== undefined || jsx === 'react-jsx' || jsx === 'automatic') {
    const source = jsxImportSource === undefined ? {} : { jsxImportSource };
    return { jsx: 'react-jsx', jsxFactory: undefined, jsxFragmentFactory: undefined, ...source };
  }
  if (jsx === undefined) return fragment;
  const factory = jsx === 'react' ? 'React.createElement' : jsx;
  const usualFragment = factory.includes('.') ? factory.replace(/[^.]+$/, 'Fragment') : 'Fragment';
  return {
    jsx: 'react',
    jsxFactory: factory,
    jsxFragmentFactory: usualFragment,
    jsxImportSource: undefined,
    ...fragment,
  };
}

/**
 * Spells out each default that differs between TypeScript 5.9 and 6, or that follows from an option which the build
 * changes, so that the sources mean the same whichever compiler runs, at whatever syntax level.
 */
export function withDefaults(written: CompilerOptions, major: number, options: Options): CompilerOptions {
  const modern = major >= 6;
  const year = yearOf(written.target) ?? (modern ? Infinity : 5);
  const nodeModule = /^node(\d+|next)$/.test(written.module ?? '');
  const impliedYear = written.target === undefined && nodeModule ? Infinity : year;
  const defaults: CompilerOptions = {
    strict: modern,
    useDefineForClassFields: impliedYear >= 2022,
    esModuleInterop: modern || nodeModule || written.module === 'preserve' ? true : undefined,
    noUncheckedSideEffectImports: modern,
    types: modern ? [] : ['*'],
    jsx: written.jsxFactory === undefined ? 'react-jsx' : 'react',
  };
  const set = Object.entries(written).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(set), ...jsxFromOptions(options) };
}

/** Whether the sources are ES modules under Node's own rules, which differ from a bundler's in what a default import is. */
export function followsNodeModules({ pkg, tsconfig }: Project): boolean {
  return pkg.type === 'module' && /^node(\d+|next)$/.test(tsconfig.compilerOptions.module ?? '');
}
