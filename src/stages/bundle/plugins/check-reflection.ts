import type { Node, Program } from 'estree';
import type { Plugin, TransformPluginContext } from 'rollup';
import { isDeclaredIn, isFunction, nodesAt, spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { linksOf, type Link } from '../../../base/module-links';
import { parseModule } from '../../../base/parse-module';
import { pathOf } from '../../../base/walk';
import type { JobContext } from '../job/context';
import { externalOption } from '../job/externals';
import { compilesToCommonJs } from '../job/module-kind';
import { sourcePlace } from '../job/source-place';
import { ownSources } from '../sources/own';

const ASKS_KIND = /\b(?:toStringTag|isSealed|isExtensible|isModuleNamespaceObject|toString\.call)\b/g;
const ASKS_NAME = /\.name\b/g;
const HAS_NAMELESS_CLASS = /\bexport default class\s*(\{|extends\b)/;

/** Whether code may read `name` off something that it imports. */
function mayNameImport(code: string): boolean {
  const clauses = [...code.matchAll(/\bimport\b([^'"]*)/g)].flatMap(([, clause = '']) => clause.match(/[\w$]+/g) ?? []);
  return clauses.some((word) => code.includes(`${word}.name`));
}

/** A module's default export, if that is a function or a class without a name. */
function namelessDefault({ body }: Program): Node | undefined {
  const node = body.find((one) => one.type === 'ExportDefaultDeclaration')?.declaration as Node | undefined;
  const members = node?.type === 'ClassDeclaration' ? node.body.body : [];
  const isNamed =
    (node && 'id' in node && node.id) ||
    members.some((one) => 'key' in one && one.static && pathOf(one.key) === 'name');
  return node && !isNamed && (isFunction(node) || node.type.startsWith('Class')) ? node : undefined;
}

/** What `Object.isSealed(x)`, `x[Symbol.toStringTag]` or `Symbol.toStringTag in x` asks about. */
function subjectOf(chain: readonly Node[]): Node | undefined {
  const at = chain.findIndex((node) => !pathOf(node) || (node.type === 'MemberExpression' && node.computed));
  const [asked, node] = [chain[at - 1], chain[at]];
  if (node?.type === 'CallExpression') return node.callee === asked ? node.arguments[0] : undefined;
  if (node?.type === 'BinaryExpression') return node.operator === 'in' ? node.right : undefined;
  return node?.type === 'MemberExpression' ? node.object : undefined;
}

/** Warns where code asks for what a bundle does not keep: the marks of a namespace, and the name `default`. */
export function checkReflection(context: JobContext): Plugin {
  const { project, job, warn } = context;
  const isExternal = externalOption(context);

  function isPlainObject({ id: specifier, name }: Link, importer: string): boolean {
    const staysAModule = job.moduleSuffix !== undefined || isExternal(specifier, importer);
    return name === '*' && !(job.format === 'esm' && staysAModule) && !compilesToCommonJs(project, importer);
  }

  async function isNameless(rollup: TransformPluginContext, { id, name }: Link, importer: string): Promise<boolean> {
    const reader = ownSources(rollup, context);
    const origins = await reader.originsOf(reader.resolve(id, importer), name);
    return origins.some((one) => one.name === 'default' && one.source && namelessDefault(one.source.ast));
  }

  return {
    name: 'check-reflection',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const kinds = /\*\s*as\b/.test(code) ? [...code.matchAll(ASKS_KIND)] : [];
      const mayAskName = code.includes('.name') && (HAS_NAMELESS_CLASS.test(code) || mayNameImport(code));
      const ast = (kinds.length > 0 || mayAskName) && parseModule(this, code, id);
      if (!ast) return null;
      const { imports } = linksOf(ast);
      const linkOf = (node: Node | undefined, chain: readonly Node[]): Link | undefined =>
        node?.type === 'Identifier' && !isDeclaredIn(chain.slice(0, -1), node.name)
          ? imports.get(node.name)
          : undefined;
      const placeOf = (node: Node): string => sourcePlace(this, project.root, { id, code }, spanOf(node).start);

      for (const chain of kinds.map(({ index }) => nodesAt(ast, index))) {
        const subject = subjectOf(chain);
        const link = linkOf(subject, chain);
        if (!subject || !link || !isPlainObject(link, id)) continue;
        warn({
          where: placeOf(subject),
          problem: `the namespace ${pathOf(subject)} is a plain object in a bundle. It is not sealed, and has no Symbol.toStringTag.`,
          remedy: 'Look for one of its exports instead.',
        });
      }
      for (const { index } of mayAskName ? code.matchAll(ASKS_NAME) : []) {
        const [, read, ...above] = nodesAt(ast, index + 1);
        if (read?.type !== 'MemberExpression') continue;
        const link = linkOf(read.object, above);
        const isOwnClass =
          (pathOf(read.object) === '.constructor' || read.object.type === 'MetaProperty') &&
          above.find(({ type }) => /^Class(Declaration|Expression)$/.test(type)) === (namelessDefault(ast) ?? null);
        if (!isOwnClass && !(link && (await isNameless(this, link, id)))) continue;
        warn({
          where: placeOf(read),
          problem: 'this reads the name of a default export that has none, for which a bundle makes one up.',
          remedy: 'Give the function or class a name.',
        });
      }
      return null;
    },
  };
}
