import type { Plugin } from 'rollup';
import { isJavaScript, isOwnCode, isTypeScript } from '../../file-kinds';
import { relativeTo } from '../../paths';
import { edit, findGlobals, spanOf } from '../ast';
import type { JobContext } from '../context';

const FILE_URL = "import { fileURLToPath as __fileURLToPath } from 'node:url';";
const IN_ESM: Record<string, [imports: string[], value: string]> = {
  __filename: [[FILE_URL], '__fileURLToPath(import.meta.url)'],
  __dirname: [
    [FILE_URL, "import { dirname as __dirnameOf } from 'node:path';"],
    '__dirnameOf(/*#__PURE__*/ __fileURLToPath(import.meta.url))',
  ],
  require: [["import { createRequire as __createRequire } from 'node:module';"], '__createRequire(import.meta.url)'],
};

/** Gives each format what Node has only in the other, to the modules that use it. */
export function nodeShims({ project, job, warn }: JobContext): Plugin {
  return {
    name: 'node-shims',
    transform(code, id) {
      if (job.format !== 'esm' || !/\b(__dirname|__filename|require)\b/.test(code)) return null;
      if (!isJavaScript(id) && !isTypeScript(id)) return null;
      const ast = this.parse(code);
      const uses = findGlobals(ast, code, Object.keys(IN_ESM));
      const isProbe = ([, parent]: (typeof uses)[number]): boolean =>
        parent?.type === 'UnaryExpression' && parent.operator === 'typeof';
      const names = [...new Set(uses.filter((use) => !isProbe(use)).map(([node]) => node.name))];
      if (names.length === 0) return null;
      if (job.target !== 'node') {
        if (uses.some(isProbe) || !isOwnCode(project.root, id)) return null;
        const problem = `uses ${names.join(' and ')}, which an ES module does not have.`;
        warn({
          where: relativeTo(project.root, id),
          problem,
          remedy: 'For Node, build with --target node, which supplies it.',
        });
        return null;
      }
      const imports = new Set(names.flatMap((name) => IN_ESM[name]?.[0] ?? []));
      const values = names.map((name) => `var ${name} = /*#__PURE__*/ ${IN_ESM[name]?.[1]};\n`);
      const first = ast.body.find((node) => !('directive' in node)) ?? ast;
      return edit(code, (text) => text.appendLeft(spanOf(first).start, [...imports, ...values].join('')));
    },
    resolveImportMeta(property, { format }) {
      if (format !== 'cjs') return null;
      if (property === 'dirname' || property === 'filename') return `__${property}`;
      if (job.target !== 'node') return null;
      const url = "require('node:url').pathToFileURL(__filename).href";
      if (property === null) return `({ url: ${url}, dirname: __dirname, filename: __filename })`;
      return property === 'url' ? url : null;
    },
  };
}
