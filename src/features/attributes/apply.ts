import type { ExportAllDeclaration, Node, Property } from 'estree';
import type { TransformPluginContext } from 'rollup';
import { childrenOf, edit, spanOf, type Edited } from '../../base/ast';
import { staticString } from '../../base/static-string';
import { UserError } from '../../base/errors';
import { CONTENT_TYPES } from '../../base/imported-files';
import { parseModule } from '../../base/parse-module';
import type { JobContext } from '../../stages/bundle/job/context';
import { sourcePlace } from '../../stages/bundle/job/source-place';
import { hasUserPlugins } from '../../stages/project/options/specs/plugins';

type Change = [start: number, end: number, text: string];
type Entry = Pick<Property, 'key' | 'value'>;

interface AttributedImport {
  node: Node;
  source: Node;
  attributes: Record<string, string>;
  /** Where the attributes end. They start after `source`. */
  end: number;
}

const nameOf = ({ key }: Entry): string => (key.type === 'Identifier' ? key.name : (staticString(key) ?? ''));

function entriesOf(node: Node | null | undefined): Entry[] {
  if (node?.type !== 'ObjectExpression') return [];
  return node.properties.filter((one): one is Property => one.type === 'Property' && !one.computed);
}

function attributedImport(node: Node, code: string): AttributedImport | undefined {
  const isCall = node.type === 'ImportExpression';
  const entries: Entry[] = isCall
    ? entriesOf(entriesOf(node.options).find((entry) => /^(with|assert)$/.test(nameOf(entry)))?.value)
    : ((node as { attributes?: Entry[] }).attributes ?? []);
  if (entries.length === 0 || !('source' in node) || !node.source) return undefined;
  const attributes = Object.fromEntries(entries.map((entry) => [nameOf(entry), staticString(entry.value) ?? '']));
  const { end } = spanOf(node);
  return { node, source: node.source, attributes, end: isCall || code[end - 1] === ';' ? end - 1 : end };
}

/** With `type: 'json'`, a file has only a default export. A linker would pass on each of its keys too. */
function starOfJson(node: ExportAllDeclaration, end: number, code: string): Change[] {
  const [{ start }, source] = [spanOf(node), spanOf(node.source)];
  if (!node.exported) return [[start, source.start, 'import ']];
  const [value, namespace] = [`_json${start}`, `_jsonModule${start}`];
  const name = code.slice(spanOf(node.exported).start, spanOf(node.exported).end);
  const rest = `; const ${namespace} = { __proto__: null, default: ${value} }; export { ${namespace} as ${name} }`;
  return [
    [start, source.start, `import ${value} from `],
    [end - 1, end, code[end - 1] + rest],
  ];
}

/** Why the attributes cannot be honoured for a file that is bundled, if they cannot. */
function mistakeIn(attributes: Record<string, string>, id: string): [problem: string, remedy: string] | undefined {
  const { type, ...others } = attributes;
  const [other] = Object.keys(others);
  if (other !== undefined) return [`has the unknown attribute "${other}".`, 'Remove it. Only "type" is known.'];
  if (type !== 'json') {
    const remedy = `Use "json", "text" or "bytes".${type === 'css' ? ' For finished CSS as a string, import it with ?inline.' : ''}`;
    return [`has the unknown type "${type}".`, remedy];
  }
  if (id.endsWith('.json')) return undefined;
  return ['has the type "json", but is no .json file.', 'Rename it, or import it as "text" and parse that.'];
}

/**
 * Turns `text` and `bytes` into queries: Rollup knows a module by its specifier alone, and one file may be imported both
 * ways. Any other attribute has to be one that we know, unless the import is left to the consumer or a plugin may take it.
 */
export async function applyAttributes(
  rollup: TransformPluginContext,
  { project }: JobContext,
  code: string,
  id: string,
): Promise<Edited> {
  const ast = parseModule(rollup, code, id);
  const nodes: Node[] = ast ? [ast] : [];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);

  const changes: Change[] = [];
  for (const { node, source, attributes, end } of nodes.flatMap((node) => attributedImport(node, code) ?? [])) {
    const specifier = staticString(source);
    if (specifier === undefined) continue;
    const { start } = spanOf(source);
    const { type = '', ...others } = attributes;
    if (CONTENT_TYPES.includes(type) && Object.keys(others).length === 0) {
      changes.push([start, end, JSON.stringify(`${specifier}?${type}`)]);
      continue;
    }
    if (type === 'json' && node.type === 'ExportAllDeclaration') changes.push(...starOfJson(node, end, code));
    const resolved = await rollup.resolve(specifier, id, { attributes });
    if (!resolved || resolved.external) continue;
    // Rollup hands attributes to plugins, and one of the user's may know this one.
    const mistake = hasUserPlugins(project.options) ? undefined : mistakeIn(attributes, resolved.id);
    if (!mistake) continue;
    const where = sourcePlace(rollup, project.root, { id, code }, start);
    throw new UserError(where, `the import of "${specifier}" ${mistake[0]}`, mistake[1]);
  }
  return edit(code, (text) => {
    for (const change of changes) text.update(...change);
  });
}
