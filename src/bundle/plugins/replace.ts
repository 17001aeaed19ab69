import type { Node, Program } from 'estree';
import type { Plugin } from 'rollup';
import { isJavaScript, isOwnCode, isTypeScript } from '../../file-kinds';
import { edit, findGlobals, isWritten, nodesAt, spanOf } from '../ast';
import type { JobContext } from '../context';
import { isStandalone } from '../externals';
import { ENV_MARK, graphOwner } from '../shared-graph';

const NODE_ENV = 'process.env.NODE_ENV';

/** The code for a value of `define`. A key that starts with `@` gives code, as in microbundle. */
export function codeFor(key: string, value: unknown): string {
  if (key.startsWith('@')) return /^[\w$.]+$/.test(String(value)) ? String(value) : `(${String(value)})`;
  if (typeof value === 'bigint') return `(${value}n)`;
  const code =
    typeof value === 'number' || value instanceof RegExp ? String(value) : (JSON.stringify(value) ?? 'undefined');
  return /^("|true$|false$|null$)/.test(code) ? code : `(${code})`;
}

function replacementsFor({ project, job }: JobContext): Map<string, string> {
  const replacements = new Map<string, string>();
  if (job.env) {
    const env = JSON.stringify(job.env);
    replacements.set(NODE_ENV, env);
    if (isStandalone(job) && job.target === 'browser') {
      replacements.set('process.env', `(typeof process === "undefined" ? { NODE_ENV: ${env} } : process.env)`);
    }
  }
  for (const [key, value] of Object.entries(project.options.define ?? {})) {
    replacements.set(key.replace(/^@/, ''), codeFor(key, value));
  }
  return replacements;
}

/** `a`, `a.b`, `a.b.c` for the chain that starts at the identifier `a`, with the place of each in `chain`. */
function dottedNames(chain: readonly Node[], start: string): string[] {
  const names = [start];
  for (let at = 1; ; at++) {
    const node = chain[at];
    if (node?.type !== 'MemberExpression' || node.object !== chain[at - 1]) return names;
    const { property, computed } = node;
    const key = computed
      ? property.type === 'Literal' && property.value
      : property.type === 'Identifier' && property.name;
    if (typeof key !== 'string') return names;
    names.push(`${names.at(-1)}.${key}`);
  }
}

/** Replaces real reads of `process.env.NODE_ENV` and of what `define` names: no assignment, string or local. */
export function replace(context: JobContext): Plugin {
  const replacements = replacementsFor(context);
  const { job, project } = context;
  // Production is replaced here, for Rollup to shake. The others are marked here, and replaced as they are rendered.
  const isMarked = job.env !== 'production' && graphOwner(context, job) !== undefined;
  if (isMarked && !job.env) replacements.set(NODE_ENV, NODE_ENV);
  const keys = [...replacements.keys()].map((key) => key.split('.'));
  return {
    name: 'replace',
    transform(code, id) {
      const roots = new Set(
        keys.filter((parts) => parts.every((part) => code.includes(part))).map(([root = '']) => root),
      );
      if (roots.size === 0 || !(isJavaScript(id) || isTypeScript(id))) return null;
      const uses = context.memo(`replace:${[...roots]}:${id}`, code, () => {
        const ast = this.parse(code, { allowReturnOutsideFunction: true });
        const chains: [start: string, chain: Node[]][] = findGlobals(ast, code, [...roots]).map((chain) => [
          chain[0].name,
          chain,
        ]);
        if (roots.has('import')) chains.push(...importMetas(ast, code));
        return chains;
      });
      return edit(code, (text) => {
        for (const [start, chain] of uses) {
          const names = dottedNames(chain, start);
          const at = names.findLastIndex((name) => replacements.has(name));
          const [node, ...above] = chain.slice(at);
          const [parent, grandparent] = above.filter((one) => one.type !== 'ChainExpression');
          if (at < 0 || !node || isWritten(above[0]?.type === 'ChainExpression' ? above[0] : node, parent, grandparent))
            continue;
          const key = parent?.type === 'Property' && parent.shorthand ? `${start}: ` : '';
          const written = code.slice(spanOf(node).start, spanOf(node).end);
          if (names[at] === NODE_ENV && isMarked && written === NODE_ENV && isOwnCode(project.root, id)) {
            text.update(spanOf(node).start, spanOf(node).end, ENV_MARK);
            continue;
          }
          const value = replacements.get(names[at] ?? '') ?? '';
          if (value === names[at]) continue;
          // Without semicolons, a line that now starts with a parenthesis would call the one before it.
          const statement = above.findIndex((one) => one.type === 'ExpressionStatement');
          const opensLine = statement >= 0 && spanOf(above[statement] as Node).start === spanOf(node).start;
          const guard =
            value.startsWith('(') &&
            opensLine &&
            /^(Program|BlockStatement|SwitchCase)$/.test(above[statement + 1]?.type ?? '');
          text.update(spanOf(node).start, spanOf(node).end, (guard ? ';' : '') + key + value);
        }
      });
    },
    renderChunk(code) {
      if (!code.includes(ENV_MARK)) return null;
      // Text of the same length leaves the source map as it is.
      return { code: code.replaceAll(ENV_MARK, job.env ? '"development"/*env*/' : NODE_ENV), map: null };
    },
  };
}

function importMetas(ast: Program, code: string): [string, Node[]][] {
  return [...code.matchAll(/import\.meta/g)]
    .map(({ index }) => nodesAt(ast, index + 'import'.length))
    .flatMap((chain): [string, Node[]][] => (chain[0]?.type === 'MetaProperty' ? [['import.meta', chain]] : []));
}
