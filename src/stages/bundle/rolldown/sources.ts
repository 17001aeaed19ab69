import type { SourceDescription } from 'rolldown';
import { edit } from '../../../base/ast';
import { Declined } from '../job/declined';
import { shebangIn } from '../job/directive';
import type { Span } from '../scan/links';
import type { ScannedModule } from '../scan/module';
import type { ImportMetas } from './import-metas';
import { readSyntheticNames, syntheticNamespace } from './synthetic';

/** The specifier by which a module imports itself. */
export const SELF = '\0self';

/** Rolldown keeps a shebang only now and then. So it gets none, and is asked to write this as a banner. */
export function shebangOf(module: ScannedModule | undefined): string {
  return shebangIn(module?.code).trimEnd();
}

/** Removes parts of code, and moves nothing. */
function blanked(code: string, spans: readonly Span[]): string {
  return spans.reduce(
    (all, [start, end]) => all.slice(0, start) + all.slice(start, end).replace(/[^\r\n]/g, ' ') + all.slice(end),
    code,
  );
}

/** A scanned module, written so that it means to Rolldown what it would to Rollup. */
export function sourceFor(module: ScannedModule, metas: ImportMetas, withMap: boolean): SourceDescription {
  const { directives = [], metas: uses = [] } = module.links ?? {};
  const targets = [...module.targets];
  // The `header` step writes directives. A bundled file is JavaScript by now, whatever its attributes say.
  const attributes = targets.flatMap(([{ attributesAt: at }, { isExternal }]) => (at && !isExternal ? [at] : []));
  const code = blanked(module.code ?? '', [[0, shebangOf(module).length], ...directives, ...attributes]);

  const stars = targets.filter(([{ kind }, { isExternal }]) => kind === 'star' && isExternal);
  if (stars.some(([{ attributesAt }]) => attributesAt)) throw new Declined('it has export * with attributes');
  const readsSynthetic = targets.some(([, target]) => target.syntheticNamedExports);
  const edited =
    stars.length > 0 || uses.length > 0 || readsSynthetic
      ? edit(code, (text) => {
          // Rolldown would load such a package last, after all of the chunk's own code.
          for (const [{ start, specifier }] of stars) text.appendLeft(start, `import ${JSON.stringify(specifier)};`);
          for (const { at, property } of uses) text.update(...at, metas.standIn(module.id, property));
          if (readsSynthetic) readSyntheticNames(text, module);
        })
      : null;
  // Without an export, a module that mentions `exports` would count as CommonJS.
  const end = module.syntheticNamedExports ? syntheticNamespace(module, SELF) : '\nexport {};';
  return {
    code: (edited?.code ?? code) + end,
    map: withMap ? module.maps?.joined(edited?.map) : undefined,
    moduleType: 'js',
    moduleSideEffects: module.moduleSideEffects,
  };
}
