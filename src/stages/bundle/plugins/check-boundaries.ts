import type { Literal, Program } from 'estree';
import type { Plugin, PluginContext } from 'rollup';
import { spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { linksOf } from '../../../base/module-links';
import { relativeTo } from '../../../base/paths';
import { askSeparation } from '../job/ask-separation';
import type { JobContext } from '../job/context';
import { BOUNDARY, directivesIn, directivesOf } from '../job/directive';
import { isStandalone } from '../job/externals';
import { sourcePlace } from '../job/source-place';

/** The specifiers of the modules whose exports this one passes on as they are. */
function passedOn({ body }: Program): Literal[] {
  const exported = body.flatMap((node) => {
    if (node.type === 'ExportDefaultDeclaration') return node.declaration.type === 'Identifier' ? node.declaration : [];
    return node.type === 'ExportNamedDeclaration' && !node.source ? node.specifiers.map(({ local }) => local) : [];
  });
  const isExported = (name: string): boolean => exported.some((one) => 'name' in one && one.name === name);
  return body.flatMap((node) => {
    if (node.type === 'ImportDeclaration')
      return node.specifiers.some(({ local }) => isExported(local.name)) ? node.source : [];
    return 'source' in node && node.source ? node.source : [];
  });
}

function takesNamespace(rollup: PluginContext, importer: string, id: string): boolean {
  const { code, importedIds = [] } = rollup.getModuleInfo(importer) ?? {};
  if (!code?.includes('*')) return false;
  const { imports, exports } = linksOf(rollup.parse(code, { jsx: true }), (_, at) => importedIds[at] ?? '');
  const links = [...imports.values(), ...exports.values()];
  return links.some((link) => typeof link !== 'string' && link.id === id && link.name === '*');
}

/**
 * Keeps a `'use client'` module separate, or warns, where others would not take its exports from its file one by one:
 * where it passes on what keep-boundaries.ts could not copy, and where they take its namespace.
 */
export function checkBoundaries(context: JobContext): Plugin | undefined {
  const { project, job, warn } = context;
  if (isStandalone(job)) return undefined;
  const found: { id: string; directive: string; specifier: string; where: string }[] = [];
  const boundaries = new Map<string, { directive: string; place(): string }>();
  return {
    name: 'check-boundaries',
    transform(code, id) {
      const { text: directive, at = 0 } = directivesIn(code).find(({ text }) => BOUNDARY.test(text)) ?? {};
      if (!directive || !isOwnCode(project.root, id)) return null;
      // Where each module is a file, that file is its namespace.
      if (job.moduleSuffix === undefined)
        boundaries.set(id, { directive, place: () => sourcePlace(this, project.root, { id, code }, at) });
      for (const source of passedOn(this.parse(code, { allowReturnOutsideFunction: true }))) {
        const where = sourcePlace(this, project.root, { id, code }, spanOf(source).start);
        found.push({ id, directive, specifier: String(source.value), where });
      }
      return null;
    },
    async buildEnd(error) {
      const hasDirective = (id: string, directive: string): boolean =>
        directivesOf(this.getModuleInfo(id)).includes(directive);
      for (const [id, { directive, place }] of error ? [] : boundaries) {
        const outside = this.getModuleInfo(id)?.importers.filter((one) => !hasDirective(one, directive));
        const taker = outside?.find((one) => !one.startsWith('\0') && takesNamespace(this, one, id));
        if (taker === undefined || askSeparation(this, context, [id])) continue;
        warn({
          where: place(),
          problem: `${relativeTo(project.root, taker)} takes this module's namespace, which a bundle may put behind the ${directive}. A framework cannot look into it there.`,
          remedy: 'Import the names one by one, or use --preserveModules.',
        });
      }
      for (const { id, directive, specifier, where } of error ? [] : found.splice(0)) {
        const isMarked = (one: string): boolean => hasDirective(one, directive);
        const target = await this.resolve(specifier, id);
        if (!target || isMarked(target.id) || this.getModuleInfo(id)?.importers.every(isMarked)) continue;
        if (askSeparation(this, context, [id])) continue;
        warn({
          where,
          problem: `the modules that import this one take what it re-exports from ${specifier}, past its ${directive}.`,
          remedy: `Start that module with ${directive} too, or export a constant of your own: export const A = B.`,
        });
      }
    },
  };
}
