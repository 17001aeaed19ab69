import type { Node, Program } from 'estree';
import type { Plugin } from 'rollup';
import { isDeclaredIn, isFunction, isWritten, nodesAt, spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { linksOf } from '../../../base/module-links';
import { parseModule } from '../../../base/parse-module';
import { boundBy } from '../../../base/walk';
import { followsNodeModules } from '../../project/compiler-defaults';
import { isNamed } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { compilesToCommonJs } from '../job/module-kind';
import { sourcePlace } from '../job/source-place';
import { runOrder } from '../order/graph';

/** Each exported variable that a function sets, with its declaration. */
function changingExports(ast: Program, code: string): [name: string, declaration: Node][] {
  const exported = new Set<unknown>(linksOf(ast).exports.values());
  const statements = ast.body.map((one) => (('declaration' in one && one.declaration) || one) as Node);
  const isSetLater = (name: string): boolean =>
    [...code.matchAll(new RegExp(name.replaceAll('$', '\\$'), 'g'))].some(({ index }) => {
      const [node, ...above] = nodesAt(ast, index).slice(0, -1);
      if (!node || !isNamed(node, name) || !isWritten(node, above[0], above[1])) return false;
      return above.some(isFunction) && !isDeclaredIn(above.slice(0, above.findLastIndex(isFunction) + 1), name);
    });
  return statements.flatMap((node) =>
    node.type === 'VariableDeclaration' && node.kind !== 'const'
      ? boundBy(node).flatMap((name): [string, Node][] =>
          exported.has(name) && isSetLater(name) ? [[name, node]] : [],
        )
      : [],
  );
}

/** Node's `import` copies the exports of a `.cts` file as it loads. Bundled as an ES module, the file keeps them live. */
export function checkCts({ project, job, warn }: JobContext): Plugin | undefined {
  if (followsNodeModules(project) || !compilesToCommonJs(project, '.cts')) return undefined;
  const found: { id: string; name: string; where: string }[] = [];
  const isEsModule = (id: string): boolean =>
    isOwnCode(project.root, id) && !id.endsWith('.cjs') && !compilesToCommonJs(project, id);
  const entriesAreImported = (job.format === 'esm' || job.format === 'system') && !compilesToCommonJs(project, '.ts');
  return {
    name: 'check-cts',
    transform(code, id) {
      const ast = id.endsWith('.cts') && isOwnCode(project.root, id) && parseModule(this, code, id);
      for (const [name, node] of ast ? changingExports(ast, code) : [])
        found.push({ id, name, where: sourcePlace(this, project.root, { id, code }, spanOf(node).start) });
      return null;
    },
    buildEnd() {
      const importersOf = (id: string): string[] => {
        const { importers = [], dynamicImporters = [] } = this.getModuleInfo(id) ?? {};
        return [...importers, ...dynamicImporters];
      };
      const mayPassOn = (id: string): boolean =>
        id.endsWith('.cts') && /\bexport\s*(\*|\{\s*[^\s}])/.test(this.getModuleInfo(id)?.code ?? '');
      const isImported = (id: string): boolean =>
        importersOf(id).some(isEsModule) || (entriesAreImported && job.entries.some(({ source }) => source === id));
      for (const { id, name, where } of found.splice(0)) {
        if (!runOrder([id], (one) => importersOf(one).filter(mayPassOn)).some(isImported)) continue;
        warn({
          where,
          problem: `${name} changes after this .cts file has loaded. An import of it follows that in a bundle, but not in Node.`,
          remedy: 'Rename the file to .ts, or export a function that returns the value.',
        });
      }
    },
  };
}
