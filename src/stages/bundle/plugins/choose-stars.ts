import type { ExportNamedDeclaration, ImportDeclaration, Node } from 'estree';
import type { Plugin, PluginContext } from 'rollup';
import { edit, spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { parseModule } from '../../../base/parse-module';
import { nameOf } from '../../../base/walk';
import { isRelative } from '../../project/resolve';
import type { JobContext } from '../job/context';
import { externalOption } from '../job/externals';
import { exportsAsWritten, mentionedFiles, ownSources, specifiersIn } from '../sources/own';
import { importedNames } from '../sources/packages';

type Statement = ImportDeclaration | ExportNamedDeclaration;

/** Where a name may come through the `export *` of several packages, a linker guesses. This asks the packages. */
export function chooseStars(context: JobContext): Plugin | undefined {
  if (!exportsAsWritten(context)) return undefined;
  const isExternal = externalOption(context);
  let hasRivals: boolean | undefined;
  const starredPackagesOf = (file: string): string[] =>
    specifiersIn(context, file, 'stars').filter((one) => !isRelative(one) && isExternal(one, file));

  async function ownerOf(rollup: PluginContext, id: string, specifier: string, name: string): Promise<string[]> {
    const reader = ownSources(rollup, context);
    const origins = await reader.originsOf(reader.resolve(specifier, id), name);
    if (origins.length < 2 || origins.some((one) => one.source || one.name !== name || !isExternal(one.id, id)))
      return [];
    for (const one of origins) if ((await importedNames(rollup, context, one.id)).includes(name)) return [one.id];
    return [];
  }

  /** The statement without the names that a package has, followed by one for each of those. */
  async function rewritten(
    rollup: PluginContext,
    id: string,
    code: string,
    node: Statement,
  ): Promise<string | undefined> {
    const textOf = (part: Node): string => code.slice(spanOf(part).start, spanOf(part).end);
    const keyword = node.type === 'ImportDeclaration' ? 'import' : 'export';
    const from = String(node.source?.value);
    const [kept, moved]: [string[], string[]] = [[], []];
    for (const one of node.specifiers) {
      const taken = one.type === 'ImportSpecifier' ? one.imported : one.type === 'ExportSpecifier' && one.local;
      const [owner] = taken ? await ownerOf(rollup, id, from, nameOf(taken)) : [];
      const clause = taken ? `{ ${textOf(one)} }` : textOf(one);
      (owner ? moved : kept).push(`${keyword} ${clause} from ${JSON.stringify(owner ?? from)};`);
    }
    return moved.length > 0 ? [`import ${JSON.stringify(from)};`, ...kept, ...moved].join(' ') : undefined;
  }

  return {
    name: 'choose-stars',
    transform(code, id) {
      hasRivals ??= new Set(mentionedFiles(context).flatMap(starredPackagesOf)).size > 1;
      const ast = hasRivals && isOwnCode(context.project.root, id) && parseModule(this, code, id);
      if (!ast) return null;
      const statements = ast.body.filter((node): node is Statement => 'specifiers' in node && Boolean(node.source));
      return Promise.all(statements.map((node) => rewritten(this, id, code, node))).then((texts) =>
        edit(code, (text) => {
          for (const [at, node] of statements.entries())
            if (texts[at]) text.update(spanOf(node).start, spanOf(node).end, texts[at]);
        }),
      );
    },
  };
}
