import path from 'node:path';
import type { Program } from 'estree';
import { isDeclaredIn } from '../../../base/ast';
import { isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { readSource } from '../../../base/limits';
import { relativeTo } from '../../../base/paths';
import { staticString } from '../../../base/static-string';
import { walk } from '../../../base/walk';
import type { JobContext } from './context';
import { resolveOwn } from './externals';

/** Where a name comes from: a file or a package, and its export there, which may be `default` or `*`. */
export interface Origin {
  from: string;
  imported: string;
}

interface JsxModule {
  file: string;
  ast: Program;
}

/** The project's modules with JSX that the job's entries lead to. Rollup has to know their factory before it reads any. */
export async function jsxModules(context: JobContext): Promise<JsxModule[]> {
  const { project, compilation, job } = context;
  const { parseAst } = await import('rollup/parseAst');
  const found: JsxModule[] = [];
  const files = new Set(job.entries.map(({ source }) => source));
  for (const file of files) {
    if (!path.isAbsolute(file) || !isOwnCode(project.root, file)) continue;
    const text = isTypeScript(file)
      ? (await compilation.module(file, { keepJsx: true }))?.text
      : readSource(project.root, file);
    let ast: Program;
    try {
      ast = parseAst(text ?? '', { jsx: true });
    } catch {
      // Either Babel makes JavaScript of it, or Rollup says what is wrong.
      continue;
    }
    let hasJsx = false;
    walk(ast, (node) => {
      hasJsx ||= node.type.startsWith('JSX');
      const specifier = 'source' in node && node.source ? staticString(node.source) : undefined;
      if (specifier) files.add(resolveOwn(context, specifier, file) ?? '');
    });
    if (hasJsx) found.push({ file, ast });
  }
  return found;
}

/** Undefined for a name that the module neither imports nor exports. */
function originIn(context: JobContext, { file, ast }: JsxModule, name: string): Origin | undefined {
  for (const node of ast.body) {
    if (node.type === 'ExportNamedDeclaration' && node.declaration && isDeclaredIn([{ ...ast, body: [node] }], name))
      return { from: file, imported: name };
    if (node.type !== 'ImportDeclaration') continue;
    const specifier = node.specifiers.find(({ local }) => local.name === name);
    if (!specifier) continue;
    const written = String(node.source.value);
    const from = resolveOwn(context, written, file) ?? written;
    if (specifier.type !== 'ImportSpecifier')
      return { from, imported: specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*' };
    const { imported } = specifier;
    return { from, imported: imported.type === 'Identifier' ? imported.name : String(imported.value) };
  }
  return undefined;
}

/** What a factory's name, such as `h` or `React`, stands for. A bundle has one, so a module with another is warned of. */
export function factoryOrigin(context: JobContext, modules: readonly JsxModule[], name: string): Origin | undefined {
  const show = (file: string): string => (path.isAbsolute(file) ? relativeTo(context.project.root, file) : file);
  const users = modules.filter(({ ast }) => isDeclaredIn([ast], name));
  const origins = users.map((one) => originIn(context, one, name));
  const chosen = origins.find((one) => one !== undefined);
  const key = (origin?: Origin): string => `${origin?.from} ${origin?.imported.replace('*', 'default')}`;
  for (const [at, { file }] of users.entries()) {
    if (chosen && key(origins[at]) === key(chosen)) continue;
    context.warn({
      where: show(file),
      problem: chosen
        ? `has its own "${name}" for JSX, but a .jsx output has one for all modules, from ${show(chosen.from)}.`
        : `declares "${name}" for its JSX, and a .jsx output would lose it.`,
      remedy: `Export ${name} from one module, and import it from there wherever there is JSX.`,
    });
  }
  return chosen;
}
