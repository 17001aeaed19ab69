import type { Program } from 'estree';
import type { InputOptions, Plugin } from 'rolldown';
import { parseAst } from 'rollup/parseAst';
import { walk } from '../../../base/walk';
import type { SyntaxLevel } from '../../plan/types';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';

// Rolldown's tree-shaker turns `a == null || a.b()` into `a?.b()`, unless its target is older than ES2020. The modules
// are lowered already, so a target must find nothing more to lower in them.

export function targetFor(level: SyntaxLevel): InputOptions['transform'] {
  return 'year' in level && level.year < 2020 ? { target: 'es2019' } : {};
}

function hasChain(code: string): boolean {
  let isFound = false;
  if (!code.includes('?.')) return false;
  walk(parseAst(code, { allowReturnOutsideFunction: true }) as Program, ({ type }) => {
    isFound ||= type === 'ChainExpression';
  });
  return isFound;
}

/** Browsers without `?.` may have newer syntax, so no target fits them. They are known to have it if a module does. */
export function keepSyntax(scan: Scan, level: SyntaxLevel): Plugin | undefined {
  if ('year' in level) return undefined;
  return {
    name: 'keep-syntax',
    renderChunk(code) {
      if (hasChain(code) && ![...scan.modules.values()].some((module) => hasChain(module.code ?? '')))
        throw new Declined('Rolldown would write "?.", which the browsers may lack');
    },
  };
}
