import type { Node } from 'estree';
import type { Plugin } from 'rollup';
import { edit, isDeclaredIn, nodesAt, spanOf } from '../../../base/ast';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { knownStart } from '../../../base/static-string';
import type { JobContext } from '../job/context';
import { sourcePlace } from '../job/source-place';
import { propertyOf } from '../order/values';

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

/** What Node has. Anything else, such as `env`, comes from a consumer's bundler. */
const OF_NODE = ['url', 'dirname', 'filename', 'resolve', 'main'];

/** The properties that a use of `import.meta` reads, where `parent` is the node around it. */
function propertiesRead(parent: Node | undefined): (string | undefined)[] {
  if (parent?.type === 'MemberExpression') return [propertyOf(parent)];
  const pattern = parent?.type === 'VariableDeclarator' ? parent.id : undefined;
  if (pattern?.type !== 'ObjectPattern') return [];
  return pattern.properties.map((one) => ('key' in one && one.key.type === 'Identifier' ? one.key.name : undefined));
}

/** Supplies `import.meta` outside ES modules, and warns of each property that would be `undefined` there. */
export function importMeta({ project, job, warn }: JobContext): Plugin | undefined {
  if (job.format === 'esm' || job.format === 'system') return undefined;
  const isNode = job.format === 'cjs' && job.target === 'node';
  const supplied = isNode ? OF_NODE : job.format === 'cjs' ? ['url', 'dirname', 'filename'] : ['url'];
  const chunksWithMeta = new Set<string>();

  function isLost(name: string, [parent, outer]: readonly Node[]): boolean {
    if (outer?.type === 'UnaryExpression' && outer.operator === 'typeof') return false;
    // Rollup's stand-in for the whole object has only `url`.
    if (OF_NODE.includes(name))
      return !(isNode || parent?.type === 'MemberExpression' ? supplied : ['url']).includes(name);
    // Node has no such property either, so only code that counts on a bundler's is at fault.
    return outer?.type === 'MemberExpression' && outer.object === parent && !outer.optional;
  }

  return {
    name: 'import-meta',
    transform(code, id) {
      if (!code.includes('import.meta') || !(isJavaScript(id) || isTypeScript(id))) return null;
      const ast = this.parse(code);
      const uses = [...code.matchAll(/import\.meta/g)]
        .map(({ index }) => nodesAt(ast, index + 'import'.length))
        .filter(([node]) => node?.type === 'MetaProperty');
      return edit(code, (text) => {
        for (const [meta, ...above] of uses as [Node, ...Node[]][]) {
          const [member, call] = above as [Node, Node | undefined];
          for (const name of propertiesRead(member).filter((one) => one !== undefined && isLost(one, above))) {
            const [path] =
              name === 'resolve' && call?.type === 'CallExpression' && call.callee === member ? call.arguments : [];
            if (call && path && /^\.{0,2}\//.test(knownStart(path).text) && !isDeclaredIn(above, 'URL')) {
              text.update(spanOf(call).start, spanOf(path).start, 'new URL(');
              text.update(spanOf(path).end, spanOf(call).end, ', import.meta.url).href');
              continue;
            }
            const isOfNode = OF_NODE.includes(name ?? '');
            // Code such as `import.meta.env && import.meta.env.MODE` is ready for its absence.
            const isGuarded = (one: Node[]): boolean =>
              propertiesRead(one[1]).includes(name) && !isLost(name ?? '', one.slice(1));
            if (uses.some(isGuarded) && !isOfNode) continue;
            warn({
              where: sourcePlace(this, project.root, { id, code }, spanOf(meta).start),
              problem: `import.meta.${name} is undefined in the ${job.formatName} build.`,
              remedy: !isOfNode
                ? `Give it a value with "define", or write import.meta.${name}?. to allow for its absence.`
                : job.format === 'cjs'
                  ? 'For Node, build with --target node, which supplies it.'
                  : 'Use import.meta.url, or leave that format out.',
            });
          }
        }
      });
    },
    resolveImportMeta(property, { format, chunkId }) {
      if (format !== 'cjs' || !(isNode || property === 'dirname' || property === 'filename')) return null;
      chunksWithMeta.add(chunkId);
      return property === null ? META : `${META}.${property}`;
    },
    // At the top of the chunk, where no local called `__filename` or `require` can stand in the way.
    intro: ({ fileName }) => (chunksWithMeta.has(fileName) ? `var ${META} = ${isNode ? NODE_META : PATHS_META};` : ''),
  };
}
