import path from 'node:path';
import type { Node } from 'estree';
import { childrenOf } from '../../base/ast';
import { readText } from '../../base/read-text';
import type { Exported } from '../consumer/describe-value';
import { cleanPath } from '../consumer/manifest';
import { listNames } from '../shared/list-names';
import { parseScript } from '../shared/parse-script';
import { lossesBetween } from './exported';
import type { Pair, Release } from './release';
import type { Difference } from './types';

const FIELDS = ['unpkg', 'jsdelivr', 'umd:main', 'browser', 'main'];
/** What a wrapper is handed that is no other script's global. */
const AMBIENT = /^(window|self|globalThis|global|document|undefined|exports|module|require|define)$/;

/** `React` for `React`, `root.React` and `root["React"]`. */
function globalIn(node: Node, isRooted: boolean): string[] {
  if (node.type === 'Identifier') return isRooted ? [] : [node.name];
  if (node.type !== 'MemberExpression') return [];
  if (!isRooted || node.object.type === 'MemberExpression') return globalIn(node.object, isRooted);
  if (node.property.type === 'Literal') return [String(node.property.value)];
  return node.property.type === 'Identifier' && !node.computed ? [node.property.name] : [];
}

const descendants = (node: Node): Node[] => [node, ...childrenOf(node).flatMap(descendants)];

/** The globals that a UMD or IIFE file hands to its code. Undefined if the file is neither. */
function globalsNeeded(text: string): string[] | undefined {
  const [statement, ...others] = parseScript(text).body.filter((one) => !('directive' in one));
  let call: Node | null | undefined =
    statement?.type === 'VariableDeclaration' ? (statement.declarations[0]?.init as Node) : (statement as Node);
  while (call && /^(ExpressionStatement|UnaryExpression|AssignmentExpression)$/.test(call.type))
    call = childrenOf(call).at(-1);
  if (others.length > 0 || call?.type !== 'CallExpression' || !('params' in call.callee)) return undefined;
  const isUmd = call.arguments.some((one) => 'params' in one);
  const params = call.callee.params.flatMap((one) => (one.type === 'Identifier' ? one.name : []));
  const handed = isUmd
    ? descendants(call.callee).flatMap((one) =>
        one.type === 'CallExpression' && one.callee.type === 'Identifier' && params.includes(one.callee.name)
          ? one.arguments
          : [],
      )
    : call.arguments;
  return [...new Set(handed.flatMap((one) => globalIn(one, isUmd)))].filter((name) => !AMBIENT.test(name));
}

interface Script {
  needs: string[];
  defines: Map<string, Exported | undefined>;
  failure?: string;
}

async function runScript(release: Release, file: string, isKnownScript: boolean): Promise<Script | undefined> {
  const located = path.join(release.consumer.packageDir, file);
  const scanned = release.mayLoad(`./${file}`, file) ? release.code.scan(file) : undefined;
  const wrapped = scanned && !scanned.exports ? globalsNeeded(readText(located)) : undefined;
  if (!wrapped && !(scanned && isKnownScript)) return undefined;
  const needs = wrapped ?? [];
  const { ending } = await release.load({
    specifier: located,
    loader: 'script',
    globals: needs,
    env: 'production',
    conditions: [],
  });
  if (ending.how === 'loaded')
    return { needs, defines: new Map(ending.names.map((name, at) => [name, ending.members?.[at]])) };
  return {
    needs,
    defines: new Map(),
    failure: ending.how === 'threw' ? ending.message.split('\n')[0] : `it ${ending.how}`,
  };
}

async function compareScript({ earlier, current }: Pair, was: string, file: string): Promise<Difference[]> {
  const before = await runScript(earlier, was, /\b(umd|iife|global)\b/.test(was));
  if (!before || before.defines.size === 0) return [];
  const after = await runScript(current, file, true);
  if (!after) return [];
  const differs = (subject: string, problem: string, remedy: string, breaks = true): Difference[] => [
    { kind: 'global', subject, breaks, where: file, problem, remedy },
  ];
  if (after.failure) return differs(file, `no longer runs in a script tag (${after.failure}).`, 'Build it as UMD.');
  const needed = after.needs.filter((name) => !before.needs.includes(name));
  const dropped = before.needs.filter((name) => !after.needs.includes(name));
  const instead = dropped.length > 0 ? ` in place of ${listNames(dropped)}` : '';
  const fresh = [...after.defines.keys()].filter((name) => !before.defines.has(name));
  return [
    ...needed.flatMap((name) =>
      differs(
        name,
        `now needs the global ${name}${instead}.`,
        'Set "globals" to the names that pages have, or bundle that package with "inline".',
      ),
    ),
    ...[...before.defines].flatMap(([name, held]) => {
      const holds = after.defines.get(name);
      // Polyfills and markers such as __core-js_shared__ are not the package's to keep.
      if (!holds && /^(__|regeneratorRuntime$)/.test(name)) return [];
      if (!holds || !held) {
        const renamed = fresh.length > 0 ? `; it now defines ${listNames(fresh)}` : '';
        return differs(name, `the global ${name} is gone${renamed}.`, `Set "name": "${name}".`);
      }
      // No script is imported, so __esModule means nothing here.
      const losses = lossesBetween(held, holds).filter(({ breaks }) => breaks);
      return losses.flatMap((loss) =>
        differs(`${name}.${loss.name}`, `in the global ${name}, ${loss.problem}.`, loss.remedy),
      );
    }),
  ];
}

/** Runs the files for script tags, and compares the globals that they define and need. */
export async function compareScripts(pair: Pair): Promise<Difference[]> {
  const { earlier, current } = pair;
  const named = ({ packed }: Release, field: string): string | undefined => {
    const value = packed.manifest[field];
    return typeof value === 'string' && packed.files.has(cleanPath(value)) ? cleanPath(value) : undefined;
  };
  const successors = new Map<string, string>();
  for (const field of FIELDS) {
    const was = named(earlier, field);
    const file = was && (current.packed.files.has(was) && field !== 'unpkg' ? was : named(current, field));
    if (was && file && !successors.has(was)) successors.set(was, file);
  }
  for (const file of earlier.packed.files) {
    const isLikely = /\b(umd|iife|global|browser|min)\b.*\.c?js$|\.(umd|iife|global|min)\.c?js$/.test(file);
    if (isLikely && !earlier.imported.has(file) && current.packed.files.has(file) && !successors.has(file))
      successors.set(file, file);
  }
  return (await Promise.all([...successors].map(([was, file]) => compareScript(pair, was, file)))).flat();
}
