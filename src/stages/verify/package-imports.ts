import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Warning } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import type { Project } from '../project';
import { toList } from '../project/options/specs/spec';
import { declares, findInstalled, isRuntimeDependency, readManifest } from '../project/package-json';

/** What to paste into the config so that a package is bundled, with those that are already. */
function inlineLine({ root, options, configFile }: Project, name: string): string {
  const list = [...toList(options.inline), name].map((one) => JSON.stringify(String(one))).join(', ');
  return configFile
    ? `--inline ${name}, or this line in ${relativeTo(root, configFile)}:\n  inline: [${list}],`
    : `--inline ${name}, or this line in package.json:\n  "tsx-pack": { "inline": [${list}] }`;
}

/** Why consumers cannot install a package that an output imports, if they cannot. */
export function unavailablePackage(
  project: Project,
  name: string,
  addInput: (file: string) => void,
): Omit<Warning, 'where'> | undefined {
  const { root, pkg } = project;
  if (isBuiltin(name)) return undefined;
  const folder = findInstalled(root, name);
  if (folder) addInput(path.join(folder, 'package.json'));
  // Two private packages of one workspace reach each other through its links.
  if (folder && pkg.private !== true && readManifest(folder).private === true) {
    const problem = `imports ${name}, which is private, so consumers cannot install it.`;
    return {
      problem,
      remedy: `Keep it among the devDependencies only, and bundle it with ${inlineLine(project, name)}`,
    };
  }
  if (isRuntimeDependency(pkg, name)) return undefined;
  const why = declares(pkg, name) ? 'is among the devDependencies only' : 'package.json does not declare';
  const remedy = `Add it to "dependencies" or "peerDependencies", or bundle it with ${inlineLine(project, name)}`;
  return { problem: `imports ${name}, which ${why}.`, remedy };
}

/** In most tools `external` adds to the packages that stay out. Here it names them all, which surprises people. */
export function bundledByExternal(names: readonly string[]): Warning {
  const [them, are] = names.length > 1 ? ['them', 'are dependencies'] : ['it', 'is a dependency'];
  return {
    where: '--external',
    problem: `does not list ${names.join(', ')}, which ${are} and so got bundled.`,
    remedy: `It replaces the list of packages that stay out. Add ${them} there, or drop it. To keep ${them} bundled, add --inline ${names.join(',')}.`,
  };
}
