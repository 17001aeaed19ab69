import type { Literal, Program } from 'estree';
import type { Plugin } from 'rollup';
import { spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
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

/** Keeps a `'use client'` module separate that passes on what keep-boundaries.ts could not copy, or warns. */
export function checkBoundaries(context: JobContext): Plugin | undefined {
  const { project, job, warn } = context;
  if (isStandalone(job)) return undefined;
  const found: { id: string; directive: string; specifier: string; where: string }[] = [];
  return {
    name: 'check-boundaries',
    transform(code, id) {
      const directive = directivesIn(code).find(({ text }) => BOUNDARY.test(text))?.text;
      if (!directive || !isOwnCode(project.root, id)) return null;
      for (const source of passedOn(this.parse(code, { allowReturnOutsideFunction: true }))) {
        const where = sourcePlace(this, project.root, { id, code }, spanOf(source).start);
        found.push({ id, directive, specifier: String(source.value), where });
      }
      return null;
    },
    async buildEnd(error) {
      for (const { id, directive, specifier, where } of error ? [] : found.splice(0)) {
        const isMarked = (one: string): boolean => directivesOf(this.getModuleInfo(one)).includes(directive);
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
