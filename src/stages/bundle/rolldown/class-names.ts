import type { Node, Program } from 'estree';
import type { Plugin } from 'rolldown';
import { parseAst } from 'rollup/parseAst';
import { edit, spanOf } from '../../../base/ast';
import { countNames, walk } from '../../../base/walk';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';
import { encodedMap } from '../scan/maps';
import { ownId } from './ids';

const MAY_BE_RENAMED = /\$\w+ = class\b/;

/** Rolldown writes the second of two classes called `Shape` as `Shape$1 = class {}`, which is then its name. */
export function classNames(scan: Scan): Plugin {
  return {
    name: 'class-names',
    renderChunk: {
      filter: { code: MAY_BE_RENAMED },
      handler(code, { moduleIds }) {
        const isWritten = (name: string): boolean => moduleIds.some((id) => scan.modules.get(ownId(id))?.code?.includes(name));
        const edited = edit(code, (text) => {
          const restore = (variable: Node, value: Node | null | undefined): void => {
            if (variable.type !== 'Identifier' || value?.type !== 'ClassExpression' || value.id) return;
            const name = variable.name.replace(/(?<=.)\$\w+$/, '');
            if (name === variable.name || isWritten(variable.name)) return;
            // Inside the class, the name would hide the other thing that has it.
            if (countNames(value).has(name)) throw new Declined(`the class ${name} uses another thing of that name`);
            text.appendLeft(spanOf(value).start + 'class'.length, ` ${name}`);
          };
          walk(parseAst(code) as Program, (node) => {
            if (node.type === 'VariableDeclarator') restore(node.id, node.init);
            if (node.type === 'AssignmentExpression') restore(node.left, node.right);
          });
        });
        return edited && { code: edited.code, map: encodedMap(edited.map) };
      },
    },
  };
}
