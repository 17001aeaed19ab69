import type { Project } from '../../../stages/project';
import { readText } from '../../../base/read-text';
import { classNamer, isScoped } from '../../../features/styles/scope';
import { defaultExportOf } from '../settings/text-module';

/** A class that is not in `renamed` has its own name. There is no `then`, so that the module can be awaited. */
function classMap(renamed: [string, string][]): string {
  return `const renamed = new Map(${JSON.stringify(renamed)});
const nameOf = (key) => (typeof key === 'string' && key !== 'then' ? (renamed.get(key) ?? key) : undefined);
const classes = new Proxy({}, { get: (_, key) => nameOf(key) });
module.exports = new Proxy({ __esModule: true, default: classes }, {
  get: (known, key) => (Object.hasOwn(known, key) ? known[key] : nameOf(key)),
});
`;
}

/** The module that stands for a stylesheet. Beside built files, classes have the names that the build gave them. */
export function stylesheetModule(project: Project, file: string, isDist: boolean): string {
  if (!isScoped(project, file)) {
    // A hook's plugin may make a CSS module of any file.
    return JSON.stringify(project.options.css ?? '').includes('inline')
      ? defaultExportOf(readText(file))
      : classMap([]);
  }
  return classMap(isDist ? builtClassNames(project, file) : []);
}

/** Each class of a CSS module, with the name that the build gives it. */
export function builtClassNames(project: Project, file: string): [string, string][] {
  const css = readText(file);
  const nameOf = classNamer(project, file, css);
  return [...new Set(css.match(/(?<=\.)[a-z_-][\w-]*/gi))].map((local) => [local, nameOf(local)]);
}
