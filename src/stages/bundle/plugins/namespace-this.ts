import type { MemberExpression, Node, Program } from 'estree';
import type MagicString from 'magic-string';
import type { Plugin, PluginContext } from 'rollup';
import { childrenOf, edit, isFunction, spanOf } from '../../../base/ast';
import { isJavaScript, isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { nameOf, pathOf, walk } from '../../../base/walk';
import { isRelative } from '../../project/resolve';
import { declaredBy } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { externalOption } from '../job/externals';
import { propertyOf } from '../order/values';
import { mentionedBy, mentionedFiles, ownSources, writtenText } from '../sources/own';

/** `* as name from 'specifier'`, or its start where a comment follows. */
const NAMESPACE = /\*\s*as\b\s*(?:\/|(?:'[^']*'|"[^"]*"|[^\s/]+)\s*(?:\/|from\b\s*(?:['"]([^'"]+))?))/g;

function usesThis(node: Node): boolean {
  const hasOwnThis = ({ type }: Node): boolean => /^(Function(Declaration|Expression)|ClassBody)$/.test(type);
  return childrenOf(node).some((child) => child.type === 'ThisExpression' || (!hasOwnThis(child) && usesThis(child)));
}

/** Whether a function that uses `this` stands below a node, other than as a method. */
function holdsMethod(node: Node): boolean {
  let isHeld = false;
  walk(node, (parent) => {
    if (/^(Property|MethodDefinition)$/.test(parent.type)) return;
    isHeld ||= childrenOf(parent).some((child) => child.type.startsWith('Function') && usesThis(child));
  });
  return isHeld;
}

/** What a module tells of the names under which a function that uses `this` may be called. `make()` is what `make` gives. */
interface Naming {
  methods: string[];
  renames: [from: string, to: string][];
}

function namingIn({ body }: Program): Naming {
  const naming: Naming = { methods: [], renames: [] };
  const note = (name: string, value: Node | null | undefined): void => {
    if (value?.type === 'Identifier') naming.renames.push([value.name, name]);
    if (value?.type.startsWith('Function') && usesThis(value)) naming.methods.push(name);
    if (value && isFunction(value) && holdsMethod(value)) naming.methods.push(`${name}()`);
    if (value?.type !== 'CallExpression') return;
    // A call may give the function that it is given, or one that it makes.
    for (const argument of value.arguments) note(name, argument);
    if (isFunction(value.callee) && holdsMethod(value.callee)) naming.methods.push(name);
    naming.renames.push([`${pathOf(value.callee).replace(/.*\./, '')}()`, name]);
  };
  for (const statement of body) {
    if (statement.type === 'ExportDefaultDeclaration') note('default', statement.declaration as Node);
    const node = (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement;
    if (node.type === 'FunctionDeclaration') note(node.id.name, node);
    for (const [name, value] of declaredBy(node)) note(name, value);
    for (const one of 'specifiers' in node ? node.specifiers : []) {
      if (one.type === 'ExportSpecifier') naming.renames.push([nameOf(one.local), nameOf(one.exported)]);
      else if (one.type === 'ImportSpecifier') naming.renames.push([nameOf(one.imported), one.local.name]);
      else if (one.type === 'ImportDefaultSpecifier') naming.renames.push(['default', one.local.name]);
    }
  }
  return naming;
}

/** The variable at the start of `a.b['c']`. */
function startOf(node: Node): string | undefined {
  if (node.type === 'MemberExpression') return propertyOf(node) === undefined ? undefined : startOf(node.object);
  return node.type === 'Identifier' ? node.name : undefined;
}

/** Gives a call or a tag of `member` its object as `this` in so many words. */
function spellThis(text: MagicString, member: MemberExpression, use: Node): void {
  const { end } = spanOf(member);
  const receiver = text.original.slice(spanOf(member.object).start, spanOf(member.object).end);
  if (use.type === 'TaggedTemplateExpression' && use.tag === member) text.appendLeft(end, `.bind(${receiver})`);
  if (use.type !== 'CallExpression' || use.callee !== member) return;
  const [opening] = /^\s*(\?\.)?\s*\(/.exec(text.original.slice(end, spanOf(use).end)) ?? [];
  const call = `${use.optional ? '?' : ''}.call(${receiver}${use.arguments.length > 0 ? ', ' : ''}`;
  if (opening) text.update(end, end + opening.length, call);
}

/**
 * Rollup turns `tools.read()` into `read()`, so that it can drop the rest of `tools`. Where a function of that name uses
 * `this`, the call becomes `tools.read.call(tools)`, which means the same whatever `tools` is.
 */
export function namespaceThis(context: JobContext): Plugin {
  const { project, compilation, once } = context;
  const isExternal = externalOption(context);

  /** The names of the functions in some modules that use `this`, with each name that they are passed on by. */
  function methodsOf(rollup: PluginContext, texts: readonly string[]): string[] {
    const parse = (text: string): Naming[] => {
      try {
        return [namingIn(rollup.parse(text, { jsx: true }))];
      } catch {
        // It is JavaScript that Babel has yet to make standard.
        return [];
      }
    };
    const known = new Map<string, Naming[]>();
    const read = (text: string): Naming[] => known.get(text) ?? (known.set(text, parse(text)).get(text) as Naming[]);
    const holders = texts.filter((text) => /\bthis\b/.test(text) && /\bfunction\b/.test(text));
    const names = new Set(holders.flatMap(read).flatMap(({ methods }) => methods));
    for (const name of names) {
      const stem = name.replace(/\(\)$/, '');
      // A default import does not spell the name out.
      const mentioning = texts.filter((text) => stem === 'default' || text.includes(stem));
      for (const [from, to] of mentioning.flatMap(read).flatMap(({ renames }) => renames))
        if (from === name || from === stem) names.add(from === name ? to : `${to}()`);
    }
    return [...names].filter((name) => !name.endsWith('()'));
  }

  /** The namespace of a package keeps its `this` anyway. */
  const mayHaveOwnNamespace = (text: string): boolean =>
    [...text.matchAll(NAMESPACE)].some(([, specifier = '.']) => isRelative(specifier) || !isExternal(specifier));

  /** The modules behind the TypeScript files that JavaScript imports. The compiler's first run may lack them. */
  async function behindScripts(rollup: PluginContext, scripts: readonly string[]): Promise<string[]> {
    const reader = ownSources(rollup, context);
    const importers = scripts.filter((file) => mentionedBy(context, file, 'loads').some(isTypeScript));
    const sources = await Promise.all(importers.map((file) => reader.source(file)));
    const typed = sources
      .flatMap((one) => one?.loads.map((to) => reader.resolve(to, one.id)) ?? [])
      .filter(isTypeScript);
    // Asked for together, they share one run of the compiler.
    const direct = await Promise.all(typed.map((file) => reader.source(file)));
    const further = await Promise.all(typed.map((file) => reader.reachedFrom(file, 'loads')));
    return [...direct, ...further.flatMap((reached) => [...reached.values()])].flatMap((one) => one?.code ?? []);
  }

  /** The compiler has not seen JavaScript files. */
  async function allMethods(rollup: PluginContext): Promise<string[]> {
    const files = mentionedFiles(context);
    if (!files.some((file) => mayHaveOwnNamespace(writtenText(context, file)))) return [];
    const scripts = files.filter(isJavaScript);
    return once(`methods:${scripts.join()}`, async () => {
      const written = scripts.map((file) => writtenText(context, file));
      const texts = new Set([...(await compilation.emitted()), ...written, ...(await behindScripts(rollup, scripts))]);
      return methodsOf(rollup, [...texts]);
    });
  }

  let methods: Promise<string[]> | undefined;
  return {
    name: 'namespace-this',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const called = (await (methods ??= allMethods(this))).filter((name) => code.includes(name));
      if (called.length === 0) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      const imported = ast.body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers : []));
      return edit(code, (text) => {
        walk(ast, (use) => {
          const member =
            use.type === 'CallExpression' ? use.callee : use.type === 'TaggedTemplateExpression' && use.tag;
          if (!member || member.type !== 'MemberExpression' || !called.includes(propertyOf(member) ?? '')) return;
          if (imported.some(({ local }) => local.name === startOf(member.object))) spellThis(text, member, use);
        });
      });
    },
  };
}
