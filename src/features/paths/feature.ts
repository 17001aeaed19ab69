import path from 'node:path';
import type { Plugin } from 'rollup';
import { spanOf } from '../../base/ast';
import { isJavaScript, isOwnCode, isTypeScript } from '../../base/file-kinds';
import { parseModule } from '../../base/parse-module';
import { isFolder, isWithin, relativeTo } from '../../base/paths';
import type { Feature, JobContext } from '../../stages/bundle/job/context';
import { sourcePlace } from '../../stages/bundle/job/source-place';
import { typeScriptFor } from '../../stages/project/resolve-file';

interface Noted {
  relative: string;
  isRequired: boolean;
  where: string;
}

/** Code without one of these makes no path from its own place. */
const MAY_KNOW_ITS_PLACE =
  /\b(__dirname|__filename|createRequire|fileURLToPath)\b|\.\s*(dirname|filename)\b|\brequire\s*\.\s*resolve\b/;
const REQUIRED_ENDINGS = ['', '.js', '.json', '.node', '.cjs', '.ts'];

/** Warns if a path leads to something from the source, and to nothing from the built file. `beside` holds its job's files. */
async function check(
  context: JobContext,
  noted: Noted,
  source: string,
  built: string,
  beside: string[],
): Promise<void> {
  const { project, plan } = context;
  const { relative, isRequired, where } = noted;
  const [meant, reached] = [source, built].map((file) => path.resolve(file, '..', relative)) as [string, string];
  const endings = isRequired ? REQUIRED_ENDINGS : [''];
  const exists = (file: string): boolean => endings.some((end) => context.exists(file + end)) || isFolder(file);
  // The compiler would make `old.cjs` of `old.cts`.
  const isCompiled = (file: string): boolean =>
    (isRequired || isJavaScript(file)) && typeScriptFor(file).some((one) => isTypeScript(one) && context.exists(one));
  // A folder above the module only tells where the code is.
  if (meant === reached || isWithin(meant, source) || !isWithin(project.root, meant)) return;
  if (!exists(meant) && !isCompiled(meant)) return;
  if (!isWithin(plan.outDir, reached) && isWithin(project.root, reached) && exists(reached)) return;
  const assets = project.options.assets ? await (await import('../assets')).assetOutputs(context) : [];
  const made = [...plan.switches, ...plan.jobs.flatMap((job) => job.entries)].map(({ file }) => file);
  const isReached = (file: string): boolean => isWithin(reached, file) || endings.some((end) => file === reached + end);
  if ([...made, ...assets.map((asset) => asset.path)].some(isReached)) return;
  if (beside.some((file) => endings.some((end) => file === reached + end))) return;
  const show = (file: string): string => relativeTo(project.root, file);
  context.warn({
    where,
    problem: `this path is ${show(meant)} in the sources, but ${show(reached)} in the build, as it counts from the built file.`,
    remedy: `Import the file, or name it in new URL('./file', import.meta.url). Or put it there with "assets".`,
  });
}

function plugin(context: JobContext): Plugin {
  const { root } = context.project;
  return {
    name: 'check-paths',
    async transform(code, id) {
      const ast = isOwnCode(root, id) && MAY_KNOW_ITS_PLACE.test(code) ? parseModule(this, code, id) : undefined;
      if (!ast) return null;
      const ownPaths = (await import('./find')).findOwnPaths(ast).map(({ node, ...rest }): Noted => ({
        ...rest,
        where: sourcePlace(this, root, { id, code }, spanOf(node).start),
      }));
      return { meta: { ownPaths } };
    },
    async generateBundle({ dir, file }, bundle) {
      const folder = path.resolve(dir ?? path.dirname(file ?? '.'));
      const files = Object.keys(bundle).map((name) => path.join(folder, name));
      for (const chunk of Object.values(bundle)) {
        for (const id of chunk.type === 'chunk' ? chunk.moduleIds : []) {
          for (const noted of (this.getModuleInfo(id)?.meta.ownPaths ?? []) as Noted[])
            await check(context, noted, id, path.join(folder, chunk.fileName), files);
        }
      }
    },
  };
}

/** Checks the paths that code makes from `__dirname`, `import.meta` or `createRequire`, which count from the built file. */
export const paths: Feature = { plugins: { source: plugin } };
