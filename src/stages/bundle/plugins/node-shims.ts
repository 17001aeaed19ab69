import type { Node } from 'estree';
import type { Plugin } from 'rollup';
import { isJavaScript, isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { edit, findGlobals, spanOf } from '../../../base/ast';
import { isDead } from '../effects/constant-tests';
import { bannerNames } from '../job/banner-names';
import type { JobContext } from '../job/context';
import { sourcePlace } from '../job/source-place';

const FILE_URL = "import { fileURLToPath as __fileURLToPath } from 'node:url';";
const IN_ESM: Record<string, [imports: string[], value: string]> = {
  __filename: [[FILE_URL], '__fileURLToPath(import.meta.url)'],
  __dirname: [
    [FILE_URL, "import { dirname as __dirnameOf } from 'node:path';"],
    '__dirnameOf(/*#__PURE__*/ __fileURLToPath(import.meta.url))',
  ],
  require: [["import { createRequire as __createRequire } from 'node:module';"], '__createRequire(import.meta.url)'],
};

type Use = ReturnType<typeof findGlobals>[number];

const isProbe = ([, parent]: readonly Node[]): boolean =>
  parent?.type === 'UnaryExpression' && parent.operator === 'typeof';

/** Whether the module asks for the same name, or tests for any of them: each tells that it runs as CommonJS. */
function isGuarded([{ name }]: Use, all: readonly Use[]): boolean {
  return all.filter(isProbe).some(([probed, , outer]) => probed.name === name || outer?.type === 'BinaryExpression');
}

/** Gives an ES module for Node the `require`, `__dirname` and `__filename` that it uses, and warns where there are none. */
export function nodeShims(context: JobContext): Plugin {
  const { project, job, warn } = context;
  return {
    name: 'node-shims',
    transform(code, id) {
      if (job.format === 'cjs' || !/\b(__dirname|__filename|require)\b/.test(code)) return null;
      if (!isJavaScript(id) && !isTypeScript(id)) return null;
      const ast = this.parse(code);
      const supplied = bannerNames(this, context);
      const wanted = Object.keys(IN_ESM).filter((name) => !supplied.includes(name));
      const all = findGlobals(ast, code, wanted);
      const uses = all.filter((use) => !isProbe(use) && !isDead(use));
      if (uses.length === 0) return null;
      if (job.format === 'esm' && job.target === 'node') {
        const names = [...new Set(all.filter((use) => !isDead(use)).map(([node]) => node.name))];
        const imports = new Set(names.flatMap((name) => IN_ESM[name]?.[0] ?? []));
        const values = names.map((name) => `var ${name} = /*#__PURE__*/ ${IN_ESM[name]?.[1]};\n`);
        const first = ast.body.find((node) => !('directive' in node)) ?? ast;
        return edit(code, (text) => text.appendLeft(spanOf(first).start, [...imports, ...values].join('')));
      }
      // Node runs a UMD file as CommonJS, and code that looks before it leaps needs no warning.
      if ((job.format === 'umd' && job.target === 'node') || uses.every((use) => isGuarded(use, all))) return null;
      const isOwn = isOwnCode(project.root, id);
      // A package that tries and catches is ready to be without.
      const bare = uses.filter((use) => isOwn || !use.some(({ type }) => type === 'TryStatement'));
      if (bare.length === 0) return null;
      const lacking = [...new Set(bare.map(([node]) => node.name))].join(' and ');
      const first = Math.min(...bare.map(([node]) => spanOf(node).start));
      const [holder, remedy] =
        job.format === 'esm'
          ? ['an ES module', 'For Node, build with --target node, which supplies it.']
          : ['a script in a page', `Check for it with typeof, or leave the ${job.formatName} format out.`];
      const where = sourcePlace(this, project.root, { id, code }, first);
      warn({ where, problem: `uses ${lacking}, which ${holder} does not have.`, remedy });
      return null;
    },
  };
}
