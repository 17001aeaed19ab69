import type { ExportNamedDeclaration, Identifier, ImportDeclaration, Literal } from 'estree';
import type { Plugin } from 'rollup';
import { isOwnCode } from '../../../base/file-kinds';
import { edit, spanOf } from '../../../base/ast';
import { rewrites } from '../../project/options/specs/code';
import type { JobContext } from '../job/context';
import { usesLodashEs } from '../job/external-names';
import { isStandalone, packageRule } from '../job/externals';

/** These have no module of their own, or work only with the whole library behind them. */
const NEEDS_WHOLE = /^(chain|mixin|noConflict|runInContext|template|templateSettings|VERSION)$|[^a-zA-Z]/;

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : String(node.value));

/** Narrows named imports of lodash to one module a function. The rename to `lodash-es` is in external-names.ts. */
export function lodash(context: JobContext): Plugin {
  const { project, job } = context;
  const staysOut = packageRule(context);

  function narrow(
    node: ImportDeclaration | ExportNamedDeclaration,
    fresh: () => string,
  ): [imports: string, constants: string] {
    let imports = '';
    let constants = '';
    const bind = (local: string, name: string): void => {
      // Node sees no named exports in the CommonJS lodash, so a namespace of it would be empty.
      if (name === '*') imports += `import ${usesLodashEs(context) ? '* as ' : ''}${local} from 'lodash';`;
      else if (name === 'default') imports += `import ${local} from 'lodash';`;
      else if (!NEEDS_WHOLE.test(name)) imports += `import ${local} from 'lodash/${name}';`;
      else {
        const whole = fresh();
        imports += `import ${whole} from 'lodash';`;
        constants += `var ${local} = ${whole}[${JSON.stringify(name)}];`;
      }
    };
    for (const specifier of node.specifiers) {
      if (specifier.type === 'ExportSpecifier') {
        const local = fresh();
        bind(local, nameOf(specifier.local));
        imports += `export { ${local} as ${JSON.stringify(nameOf(specifier.exported))} };`;
      } else if (specifier.type === 'ImportSpecifier') bind(specifier.local.name, nameOf(specifier.imported));
      else bind(specifier.local.name, specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*');
    }
    return [imports, constants];
  }

  return {
    name: 'lodash',
    transform(code, id) {
      if (!code.includes('lodash') || !rewrites(project.options, 'lodash') || !isOwnCode(project.root, id)) return null;
      // A script gets the whole of lodash from one global or one module.
      if (isStandalone(job) && staysOut('lodash', id)) return null;
      const { body } = this.parse(code, { allowReturnOutsideFunction: true });
      let count = 0;
      const fresh = (): string => (code.includes(`_lodash${++count}`) ? fresh() : `_lodash${count}`);
      return edit(code, (text) => {
        const first = body.find((node) => !('directive' in node));
        for (const node of body) {
          if (node.type !== 'ImportDeclaration' && node.type !== 'ExportNamedDeclaration') continue;
          if (node.source?.value !== 'lodash' || node.specifiers.length === 0) continue;
          const [imports, constants] = narrow(node, fresh);
          text.update(spanOf(node).start, spanOf(node).end, imports);
          // Imports are hoisted, so what stands in for one has to come before all other code.
          if (constants && first) text.appendLeft(spanOf(first).start, constants);
        }
      });
    },
  };
}
