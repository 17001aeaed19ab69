import type { Node, Program } from 'estree';
import type { Plugin } from 'rolldown';
import { parseAst } from 'rollup/parseAst';
import { edit, spanOf, type Edited } from '../../../base/ast';
import { countNames, walk } from '../../../base/walk';
import { withoutNumber } from '../interop/renamed-functions';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';
import { encodedMap } from '../scan/maps';
import type { ScannedModule } from '../scan/module';
import { ownId } from './ids';

const MAY_BE_RENAMED = /\$\w+ = class\b/;

/** With `let`, a class that is used before its line throws, as it does in the source. */
function unhoisted(code: string, modules: readonly ScannedModule[]): string {
  const declared = new Set(modules.flatMap(({ links }) => links?.classes ?? []));
  // Where no source has these words, they are Rolldown's, and not in a string or a comment.
  const written = new Set(
    modules.flatMap(({ code: own }) =>
      [...(own ?? '').matchAll(/\bvar\s+([\w$]+)\s*=\s*class\b/g)].map(([, name]) => name),
    ),
  );
  return code.replace(/^(\t?)var(?= ([\w$]+) = class\b)/gm, (whole, indent: string, name: string) => {
    const names = [name, withoutNumber(name)];
    return names.some((one) => declared.has(one)) && !names.some((one) => written.has(one)) ? `${indent}let` : whole;
  });
}

/** The second of two classes called `Shape` would be called `Shape$1`, after its variable. */
function withNames(code: string, modules: readonly ScannedModule[]): Edited {
  return edit(code, (text) => {
    const restore = (variable: Node, value: Node | null | undefined): void => {
      if (variable.type !== 'Identifier' || value?.type !== 'ClassExpression') return;
      const given = (value.id ?? variable).name;
      const name = withoutNumber(given);
      if (name === given || modules.some((one) => one.code?.includes(given))) return;
      // Inside the class, the name would hide the other thing that has it.
      if (countNames(value).has(name)) throw new Declined(`the class ${name} uses another thing of that name`);
      if (!value.id) return void text.appendLeft(spanOf(value).start + 'class'.length, ` ${name}`);
      walk(value, (node) => {
        if (node.type === 'Identifier' && node.name === given) text.update(spanOf(node).start, spanOf(node).end, name);
      });
    };
    walk(parseAst(code) as Program, (node) => {
      if (node.type === 'VariableDeclarator') restore(node.id, node.init);
      if (node.type === 'AssignmentExpression') restore(node.left, node.right);
    });
  });
}

/** Rolldown writes `class Shape {}` as `var Shape = class {}`. This takes back what that changes. */
export function classes(scan: Scan): Plugin {
  return {
    name: 'classes',
    renderChunk: {
      filter: { code: ' = class' },
      handler(given, { moduleIds }) {
        const modules = moduleIds.flatMap((id) => scan.modules.get(ownId(id)) ?? []);
        const code = unhoisted(given, modules);
        const named = MAY_BE_RENAMED.test(code) ? withNames(code, modules) : null;
        return named ? { code: named.code, map: encodedMap(named.map) } : { code, map: null };
      },
    },
  };
}
