import { pathToFileURL } from 'node:url';
import { relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { runProbe } from '../consumer/run-probe';
import { listNames } from '../shared/list-names';
import { scan } from '../shared/scan';
import type { Examination } from './examination';
import type { LoadedEntry } from './load';
import type { Finding } from './types';

/** A CommonJS source has no declarations to hold the build to. But Node can load it, and say what it exports. */
export async function compareWithSource(examination: Examination, { entry, loads }: LoadedEntry): Promise<Finding[]> {
  const { plan, project, consumer, options } = examination;
  const source = plan?.subpaths[entry.specifier];
  const scanned = source && /\.c?js$/.test(source) ? scan(readText(source)) : undefined;
  if (!source || !scanned || scanned.exports) return [];
  for (const load of loads) {
    const { loader, env, report } = load;
    if (env !== 'development' || report.ending.how !== 'loaded') continue;
    const specifier = loader === 'import' ? pathToFileURL(source).href : source;
    const { ending } = await runProbe(consumer, { ...load, specifier }, options.timeout);
    const built = report.ending.names;
    // An ES module has names for its default export's properties only where Node would find them.
    const isComparable = ending.how === 'loaded' && (loader === 'import' || report.ending.shape !== 'namespace');
    const lost = isComparable ? ending.names.filter((name) => name !== 'default' && !built.includes(name)) : [];
    if (lost.length === 0) continue;
    const where = relativeTo(project.root, source);
    const problem = `${listNames(lost)} ${lost.length === 1 ? 'is' : 'are'} in ${where}, but not in what ${loader} gives (${load.target.file}).`;
    const remedy = 'Build it again with tsx-pack build, or write the entry as an ES module.';
    return [{ kind: 'names', subject: entry.subpath, severity: 'error', where: entry.specifier, problem, remedy }];
  }
  return [];
}
