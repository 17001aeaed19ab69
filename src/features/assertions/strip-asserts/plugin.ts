import path from 'node:path';
import type { Plugin } from 'rollup';
import type { JobContext } from '../../../stages/bundle/job/context';
import { UserError } from '../../../base/errors';
import { isOwnCode } from '../../../base/file-kinds';
import { relativeTo } from '../../../base/paths';
import { isRelative } from '../../../stages/project/resolve';
import { fileFor, specifiersIn } from '../calls/imports';
import { placeOf, tracer } from '../calls/source-positions';

/** `assertModules`, with each of the project's own modules as its absolute path. */
function listedModules(context: JobContext): string[] {
  const { root, options } = context.project;
  return (options.assertModules ?? []).map((name) => {
    const file = fileFor(context, name, path.join(root, 'package.json'));
    if (file || !(isRelative(name) || name.startsWith('src/'))) return file ?? name;
    throw new UserError(
      'assertModules',
      `there is no module "${name}".`,
      'Name a package, or a file by its path from the project, such as ./src/assert.',
    );
  });
}

/** Removes assertions from production, or puts them behind the `NODE_ENV` check where the consumer chooses. */
export function stripAsserts(context: JobContext): Plugin {
  const { project, job, memo, warn } = context;
  const listed = listedModules(context);
  const listsFiles = listed.some((one) => path.isAbsolute(one));
  return {
    name: 'strip-asserts',
    async transform(code, id) {
      if (!isOwnCode(project.root, id)) return null;
      const isListed = (specifier: string): boolean =>
        listed.includes(specifier) || (listsFiles && listed.includes(fileFor(context, specifier, id) ?? ''));
      const modules = listed.length > 0 ? specifiersIn(code).filter(isListed) : [];
      if (modules.length === 0 && !/\b(assert|devlop)\b/.test(code)) return null;

      const { strip } = await import('./strip');
      const guarded = job.env === undefined;
      const { result, kept } = memo(`strip-asserts:${guarded}:${id}`, JSON.stringify(modules) + code, () =>
        strip(code, id, { modules, guarded }),
      );
      const trace = tracer(kept.length > 0 ? this.getCombinedSourcemap() : undefined);
      for (const position of kept) {
        warn({
          where: placeOf(relativeTo(project.root, id), trace(position)),
          problem: 'this assertion stays in production, because its result is used.',
          remedy:
            'Make the call a statement of its own, or import the function from a module that is not in "assertModules".',
        });
      }
      return result ?? null;
    },
  };
}
