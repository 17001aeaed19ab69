import path from 'node:path';
import { dataUri } from '../../../features/styles/data-uri';
import { isScoped } from '../../../features/styles/scope';
import { isDeclaration, isJavaScript, isOwnCode } from '../../../base/file-kinds';
import { CONTENT_TYPES, MEDIA_TYPES, extensionOf, isStylesheet, splitQuery } from '../../../base/imported-files';
import { isFile, toPosix } from '../../../base/paths';
import { fileToLoad, resolveInTest } from '../settings/resolve';
import { readBuiltRun } from '../settings/run-settings';
import { isBuilt, type Setup } from '../settings/setup';
import { textModule } from '../settings/text-module';
import { builtClassNames } from '../transform/stylesheet';
import { REQUIRED, loadBuilt } from './built';
import type { Sources } from './sources';
import type { Loaded, PluginContext } from './types';

/** The id of a CSS module's class names is its path between these, so that Vite does not take it for a stylesheet. */
const CLASSES = ['\0tsx-pack-classes:', '.js'] as const;

/** The queries with which Vitest asks for a file's ordinary code. Any other asks for something else. */
const PLAIN_QUERY = /^(\?(v|t|cache|vitest-uncovered-coverage|_vitest_original)\b.*)?$/;

function splitId(id: string): [file: string, query: string] {
  const at = id.indexOf('?');
  return at < 0 ? [id, ''] : [id.slice(0, at), id.slice(at)];
}

/** Finds modules as the build does, and leaves packages to Vite. */
export async function resolveModule(
  setup: Setup,
  vite: PluginContext,
  [written, from, options]: [id: string, importer: string, options: object],
): Promise<unknown> {
  const [request, suffix] = splitId(written);
  const { query } = splitQuery(written);
  const found = resolveInTest(setup, query ? written : request, path.normalize(splitId(from)[0]));
  const resolved =
    'file' in found
      ? { id: found.file }
      : await vite.resolve(found.specifier, toPosix(found.importer), { ...options, skipSelf: true });
  if (!resolved || !path.isAbsolute(resolved.id)) return suffix ? undefined : resolved;

  const { project } = setup;
  if (query && CONTENT_TYPES.includes(query)) return toPosix(textModule(project.root, resolved.id, query));
  if (suffix) return toPosix(splitId(resolved.id)[0]) + suffix;
  if (readBuiltRun() && isStylesheet(resolved.id) && isScoped(project, resolved.id)) {
    return CLASSES.join(toPosix(resolved.id));
  }
  return { ...resolved, id: toPosix(fileToLoad(resolved.id)) };
}

function classesModule({ project }: Setup, file: string): string {
  const names = builtClassNames(project, file).filter(([local]) => local !== 'default');
  const named = names.map(
    ([local, name], at) => `const _${at} = ${JSON.stringify(name)}; export { _${at} as ${JSON.stringify(local)} };`,
  );
  return [`export default ${JSON.stringify(Object.fromEntries(names))};`, ...named].join('\n');
}

/** The code of a module. Undefined leaves it to Vite. */
export function loadModule(setup: Setup, sources: Sources, id: string): Loaded | undefined {
  if (id.startsWith(CLASSES[0])) {
    return { code: classesModule(setup, path.normalize(id.slice(CLASSES[0].length, -CLASSES[1].length))) };
  }
  const [name, query] = splitId(id);
  const file = path.normalize(name);
  if (!(query === REQUIRED || PLAIN_QUERY.test(query)) || id.includes('\0') || !isFile(file)) return undefined;
  if (isDeclaration(file)) return { code: 'export {};' };
  if (Object.hasOwn(MEDIA_TYPES, extensionOf(file)))
    return { code: `export default ${JSON.stringify(dataUri(file))};` };
  if (isJavaScript(file) && (query === REQUIRED || isBuilt(setup, file))) return loadBuilt(file, query === REQUIRED);
  return isOwnCode(setup.project.root, file) ? sources.load(file) : undefined;
}
