import type { Node, Program } from 'estree';
import { parseAst } from 'rollup/parseAst';
import { spanOf } from '../../base/ast';
import { boundBy, walk } from '../../base/walk';
import { keysIn, stringOf } from './keys';

/** How one of the project's modules uses names. */
export interface Survey {
  /** Property names, each as often as it occurs. */
  keys: string[];
  quoted: string[];
  /** Imported and exported names, which are properties in CommonJS, and so must stay as they are. */
  linked: string[];
  /** Strings that are not plainly property names, and properties of globals: renaming cannot follow these. */
  loose: string[];
  /** The specifiers that it imports. */
  imports: string[];
}

function nameOf(node: Node): string {
  return node.type === 'Identifier' ? node.name : (stringOf(node) ?? '');
}

function surveyTree(ast: Program, code: string): Survey {
  const keys = keysIn(ast, code);
  const starts = new Set(keys.map(({ start }) => start));
  const survey: Survey = {
    keys: keys.map(({ name }) => name),
    quoted: keys.filter(({ form }) => form === 'quoted').map(({ name }) => name),
    linked: [],
    loose: [],
    imports: [],
  };
  const declared = new Set(['arguments']);
  const namespaces = new Set(['exports']);
  const reads: [object: string, name: string][] = [];
  walk(ast, (node) => {
    const text = stringOf(node);
    if (text !== undefined && !starts.has(spanOf(node).start)) survey.loose.push(text);
    const parameters = [...('params' in node ? node.params : []), 'param' in node ? node.param : null];
    for (const name of [...('id' in node ? [node.id] : []), ...parameters].flatMap(boundBy)) declared.add(name);
    if ('local' in node && node.type !== 'ExportSpecifier') declared.add(node.local.name);
    if ('source' in node && node.source) survey.imports.push(stringOf(node.source) ?? '');
    if ('exported' in node && node.exported) survey.linked.push(nameOf(node.exported));

    if (node.type === 'ImportSpecifier') survey.linked.push(nameOf(node.imported));
    else if (node.type === 'ImportNamespaceSpecifier') namespaces.add(node.local.name);
    else if (node.type === 'ExportNamedDeclaration') {
      survey.linked.push(...boundBy(node.declaration));
      if (node.source) survey.linked.push(...node.specifiers.map(({ local }) => nameOf(local)));
    } else if (node.type === 'CallExpression' && nameOf(node.callee) === 'require' && node.arguments[0]) {
      survey.imports.push(stringOf(node.arguments[0]) ?? '');
    } else if (node.type === 'MemberExpression') {
      const name = node.computed ? stringOf(node.property) : nameOf(node.property);
      const { object } = node;
      const owner = object.type === 'MemberExpression' ? nameOf(object.object) : '';
      if (name && owner === 'process') survey.loose.push(name);
      if (name && owner === 'module') survey.linked.push(name);
      if (name && object.type === 'Identifier') reads.push([object.name, name]);
    } else if (
      node.type === 'VariableDeclarator' &&
      node.id.type === 'ObjectPattern' &&
      node.init?.type === 'Identifier'
    ) {
      for (const one of node.id.properties) if (one.type === 'Property') reads.push([node.init.name, nameOf(one.key)]);
    } else if ((node.type as string) === 'JSXIdentifier') survey.keys.push((node as { name: string }).name);
  });
  for (const [object, name] of reads) {
    if (namespaces.has(object)) survey.linked.push(name);
    else if (!declared.has(object)) survey.loose.push(name);
  }
  return survey;
}

/** Reads a module's JavaScript, JSX or Flow. One that cannot be read says nothing: its job reports the error. */
export async function surveyModule(code: string): Promise<Survey> {
  const read = (text: string): Survey =>
    surveyTree(parseAst(text, { jsx: true, allowReturnOutsideFunction: true }) as Program, text);
  try {
    return read(code);
  } catch {
    const { transformAsync } = await import('@babel/core');
    const options = { presets: [require.resolve('@babel/preset-flow')], babelrc: false, configFile: false };
    return transformAsync(code, { ...options, parserOpts: { plugins: ['jsx'] } })
      .then((result) => read(result?.code ?? ''))
      .catch(() => read(''));
  }
}
