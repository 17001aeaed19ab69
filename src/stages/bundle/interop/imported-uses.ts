import type { Program } from 'estree';
import type MagicString from 'magic-string';
import { findUses } from '../../../base/global-reads';

/** Writes `read` in the place of each use of an imported name. */
export function replaceImported(text: MagicString, ast: Program, name: string, read: string): void {
  // Without its import, the name is like a global.
  const rest = { ...ast, body: ast.body.filter(({ type }) => type !== 'ImportDeclaration') };
  for (const [use] of findUses(rest, text.original, [name])) {
    if (!use) continue;
    const before = use.isShorthand ? `${name}: ` : use.opensStatement ? ';' : '';
    // The comma keeps the module from being the `this` of a call.
    text.update(use.start, use.end, `${before}(0, ${read})`);
  }
}
