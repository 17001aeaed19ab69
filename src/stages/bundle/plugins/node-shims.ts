import type { Plugin } from 'rollup';
import { isJavaScript, isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { edit, findGlobals, spanOf } from '../../../base/ast';
import type { JobContext } from '../job/context';

const FILE_URL = "import { fileURLToPath as __fileURLToPath } from 'node:url';";
const IN_ESM: Record<string, [imports: string[], value: string]> = {
  __filename: [[FILE_URL], '__fileURLToPath(import.meta.url)'],
  __dirname: [
    [FILE_URL, "import { dirname as __dirnameOf } from 'node:path';"],
    '__dirnameOf(/*#__PURE__*/ __fileURLToPath(import.meta.url))',
  ],
  require: [["import { createRequire as __createRequire } from 'node:module';"], '__createRequire(import.meta.url)'],
};

const IS_MAIN = `(!!process.argv[1] && require('node:fs').realpathSync(process.argv[1]) === require('node:url').fileURLToPath(import.meta.url))`;

const META = '__tsxPackImportMeta';
const PATHS_META = '{ dirname: __dirname, filename: __filename }';
const NODE_META = `{
  dirname: __dirname,
  filename: __filename,
  main: require.main === module,
  url: require('node:url').pathToFileURL(__filename).href,
  resolve: function (id) {
    if (/^\\.{0,2}\\//.test(id)) return new URL(id, ${META}.url).href;
    var found = require.resolve(id);
    return require('node:path').isAbsolute(found) ? require('node:url').pathToFileURL(found).href : found.replace(/^(node:)?/, 'node:');
  }
}`;

/** Gives each format what Node has only in the other, to the modules that use it. */
export function nodeShims({ project, job, warn }: JobContext): Plugin {
  const chunksWithMeta = new Set<string>();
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
      return edit(code, (text) => {
        for (const [, , comparison] of uses) {
          const { start, end } = spanOf(comparison ?? ast);
          const [, not] = /^require\.main ([=!])==? module$/.exec(code.slice(start, end)) ?? [];
          if (not) text.update(start, end, `${not === '!' ? '!' : ''}${IS_MAIN}`);
        }
        text.appendLeft(spanOf(first).start, [...imports, ...values].join(''));
      });
    },
    resolveImportMeta(property, { format, chunkId }) {
      const isShimmed = property === 'dirname' || property === 'filename' || job.target === 'node';
      if (format !== 'cjs' || !isShimmed) return null;
      chunksWithMeta.add(chunkId);
      return property === null ? META : `${META}.${property}`;
    },
    // At the top of the chunk, where no local called `__filename` or `require` can stand in the way.
    intro: ({ fileName }) =>
      chunksWithMeta.has(fileName) ? `var ${META} = ${job.target === 'node' ? NODE_META : PATHS_META};` : '',
  };
}
