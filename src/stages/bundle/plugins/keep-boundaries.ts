import type { ExportSpecifier, Node, Program } from 'estree';
import type MagicString from 'magic-string';
import type { Plugin, PluginContext } from 'rollup';
import { childrenOf, edit, isFunction, isWritten, spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { linksOf, spellName, type Link } from '../../../base/module-links';
import { nameOf } from '../../../base/walk';
import { isNamed } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { BOUNDARY, directivesIn } from '../job/directive';
import { isStandalone } from '../job/externals';
import { hasModuleSyntax } from '../job/module-kind';
import { exportsAsWritten, mentionedBy, mentionedFiles, ownSources, writtenText } from '../sources/own';
import { importedFile } from '../sources/package-files';
import { packageSources } from '../sources/packages';
import { starredNames, type Origin } from '../sources/reader';

const hasDirective = (code: string, directive: string): boolean =>
  directivesIn(code).some(({ text }) => text === directive);

/** Whether a function assigns to a variable of that name. `above` holds the nodes around `node`, innermost first. */
function isSetLater(name: string, node: Node, above: readonly Node[] = []): boolean {
  if (isNamed(node, name)) return isWritten(node, above[0], above[1]) && above.some(isFunction);
  const chain = [node, ...above];
  return childrenOf(node).some((child) => isSetLater(name, child, chain));
}

/** Whether an export keeps the value that it has once its module has run. From CommonJS, an import takes a copy anyway. */
function isSettled({ source, name }: Origin): boolean {
  if (name === '*') return true;
  if (!source) return false;
  const variables = source.ast.body.flatMap(
    (node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node,
  );
  const isConstant = variables.some(
    (node) =>
      node.type === 'VariableDeclaration' &&
      node.kind === 'const' &&
      node.declarations.some(({ id }) => isNamed(id, name)),
  );
  return isConstant || !hasModuleSyntax(source.ast) || !isSetLater(name, source.ast);
}

/** Writes exports as constants of the module's own. */
class Copies {
  #count = 0;

  constructor(private readonly text: MagicString) {}

  /** Exports a copy of a variable, once the rest of the module has run. */
  add(exported: string, variable: string): void {
    const copy = this.#fresh(exported);
    this.text.append(`\nconst ${copy} = ${variable};\nexport { ${copy} as ${spellName(exported)} };`);
  }

  /** The same for another module's export. Gives the part of an import statement that brings it in. */
  addImported(exported: string, name: string): string {
    const variable = this.#fresh(exported);
    this.add(exported, variable);
    return `${name === '*' ? name : spellName(name)} as ${variable}`;
  }

  #fresh(exported: string): string {
    const name = `_${exported.replace(/[^\w$]/g, '_')}_${++this.#count}`;
    return this.text.original.includes(name) ? this.#fresh(exported) : name;
  }
}

/** `copied` holds the exports to copy, and `behind` the names to copy in place of each `export *`. */
function copyExports(text: MagicString, ast: Program, copied: Set<string>, behind: Map<string, string[]>): void {
  const copies = new Copies(text);
  const textOf = (node: Node): string => text.original.slice(spanOf(node).start, spanOf(node).end);
  const isCopied = ({ exported }: ExportSpecifier): boolean => copied.has(nameOf(exported));
  for (const node of ast.body) {
    const { start, end } = spanOf(node);
    const from = 'source' in node && node.source ? ` from ${text.original.slice(spanOf(node.source).start, end)}` : ';';
    if (node.type === 'ExportAllDeclaration') {
      const names = node.exported ? undefined : behind.get(nameOf(node.source));
      if (names) text.update(start, end, `import { ${names.map((one) => copies.addImported(one, one))} }${from}`);
      else if (node.exported && copied.has(nameOf(node.exported)))
        text.update(start, end, `import ${copies.addImported(nameOf(node.exported), '*')}${from}`);
    } else if (node.type === 'ExportDefaultDeclaration' && copied.has('default')) {
      copies.add('default', textOf(node.declaration as Node));
      text.update(start, end, ';');
    } else if (node.type === 'ExportNamedDeclaration' && node.specifiers.some(isCopied)) {
      const pairs = node.specifiers.filter(isCopied).map((one) => [nameOf(one.exported), nameOf(one.local)] as const);
      const kept = node.specifiers.filter((one) => !isCopied(one)).map(textOf);
      if (!node.source) for (const pair of pairs) copies.add(...pair);
      const imported = node.source ? `import { ${pairs.map((pair) => copies.addImported(...pair))} }${from}` : ';';
      text.update(start, end, `${imported}${kept.length > 0 ? `\nexport { ${kept} }${from}` : ''}`);
    }
  }
}

/**
 * A bundle imports a name from where it is declared, and so would go past a `'use client'` module that only passes it
 * on. Such a module gets a constant for each. check-boundaries.ts steps in where a copy would not be the same.
 */
export function keepBoundaries(context: JobContext): Plugin | undefined {
  const { project, job } = context;
  if (isStandalone(job) || !exportsAsWritten(context)) return undefined;

  async function originsOf(rollup: PluginContext, importer: string, { id, name }: Link): Promise<Origin[]> {
    const reader = ownSources(rollup, context);
    const origins = await reader.originsOf(reader.resolve(id, importer), name);
    const [only, other] = origins;
    const file = only && !only.source && !other && only.name !== '*' && importedFile(project.root, only.id, context);
    return file ? packageSources(rollup, context).originsOf(file, only.name) : origins;
  }

  return {
    name: 'keep-boundaries',
    transform: {
      filter: { code: /use (client|server)/ },
      async handler(code, id) {
        const directive = directivesIn(code).find(({ text }) => BOUNDARY.test(text))?.text;
        if (!directive || !isOwnCode(project.root, id)) return null;
        const ast = this.parse(code, { allowReturnOutsideFunction: true });
        const { imports, exports, stars } = linksOf(ast);
        const byDefault = ast.body.find((node) => node.type === 'ExportDefaultDeclaration')?.declaration;
        if (byDefault?.type === 'Identifier') exports.set('default', byDefault.name);
        const passed = [...exports].flatMap(([name, target]) => {
          const link = typeof target === 'string' ? imports.get(target) : target;
          return link ? { name, link } : [];
        });
        const crosses = (file: string): boolean =>
          mentionedBy(context, file, 'loads').includes(id) && !hasDirective(writtenText(context, file), directive);
        if (passed.length + stars.length === 0 || !mentionedFiles(context).some(crosses)) return null;
        const reader = ownSources(this, context);
        // In a cycle, a copy might be made too soon, or be asked for before it is made.
        if ((await reader.reachedFrom(id, 'loads')).has(id)) return null;

        const isMarked = ({ source }: Origin): boolean =>
          Boolean(source && isOwnCode(project.root, source.id) && hasDirective(source.code, directive));
        const copied = new Set<string>();
        for (const { name, link } of passed) {
          const origins = await originsOf(this, id, link);
          if (origins.every(isSettled) && !origins.every(isMarked)) copied.add(name);
        }
        const behind = new Map<string, string[]>();
        for (const specifier of stars) {
          const target = reader.resolve(specifier, id);
          const sources = [await reader.source(target), ...(await reader.reachedFrom(target, 'stars')).values()];
          const names = starredNames(sources).filter((name) => !exports.has(name));
          const origins = await Promise.all(names.map((name) => originsOf(this, id, { id: specifier, name })));
          // A name that two stars offer is left to Rollup.
          const rivals = await Promise.all(names.map((name) => reader.originsOf(id, name)));
          const isPlain = rivals.every((all) => all.filter(({ source }) => source).length <= 1);
          const isShared = names.some((name) => [...behind.values()].some((others) => others.includes(name)));
          if (sources.includes(undefined) || !isPlain || isShared || origins.flat().every(isMarked)) continue;
          if (origins.flat().every(isSettled)) behind.set(specifier, names);
        }
        return edit(code, (text) => copyExports(text, ast, copied, behind));
      },
    },
  };
}
