import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { subset, validRange } from 'semver';
import { isFile, isWithin, relativeTo, toPosix } from '../../base/paths';
import { findInstalled, packageNameOf } from '../../stages/project/package-json';
import { declaredNames } from '../consumer/consumer';
import type { Examination } from './examination';
import { missingFile, notInstalled, undeclared } from './absences';
import { nameLoads, type Load, type LoadedEntry } from './load';
import type { Ending } from '../consumer/probe';
import { REQUIRES_MODULES } from '../consumer/run-probe';
import { withExtension } from '../consumer/subpaths';
import type { Finding } from './types';

const BROWSER_GLOBAL =
  /\b(window|self|document|navigator|location|history|customElements|matchMedia|(local|session)Storage|requestAnimationFrame|getComputedStyle|Node|\w*Element|\w+Observer|CSS\w*|DOM\w+|Image) is not defined/;

type Thrown = Extract<Ending, { how: 'threw' }>;

/** Text from Node, with the paths that the user knows in place of temporary ones. */
function tidy({ consumer, project }: Examination, text: string): string {
  const folders = [consumer.packageDir, consumer.root, project.root];
  const prefixes = folders.flatMap((folder) => [`${pathToFileURL(folder).href}/`, folder + path.sep]);
  return prefixes.reduce((result, prefix) => result.replaceAll(prefix, ''), text);
}

/** The file that Node could not find, and the file that asked for it. */
export function notFound({ message }: Thrown): [request?: string, importer?: string] {
  const [, request, imported, required] =
    /Cannot find (?:module|package) '([^\n]+?)'(?: imported from ([^\n]+)|\nRequire stack:\n- ([^\n]+))?/.exec(
      message,
    ) ?? [];
  return [request, imported ?? required];
}

/** The cause of a failure, where that is a file or a package. It is then one finding, however many exports need it. */
function absence(examination: Examination, { specifier, target }: Load, thrown: Thrown): Finding | undefined {
  const { consumer, packed, project } = examination;
  const own = (file: string): string | undefined =>
    isWithin(consumer.packageDir, file) ? relativeTo(consumer.packageDir, file) : undefined;
  const onDisk = (file: string): boolean => isFile(path.join(packed.folder, file));
  const read = thrown.code === 'ENOENT' && thrown.path ? own(path.resolve(consumer.root, thrown.path)) : undefined;
  // Code may read a file that is private, so publishing it is left to the author.
  if (read && onDisk(read)) return { ...missingFile(examination, read, specifier, 'reads'), fix: undefined };

  const [request, importer = consumer.packageDir] = /MODULE_NOT_FOUND$/.test(thrown.code ?? '') ? notFound(thrown) : [];
  if (!request) return undefined;
  if (!packed.files.has(target.file)) return missingFile(examination, target.file, specifier, 'leads to');
  const where = own(importer);
  if (where === undefined) return undefined;
  if (request.startsWith('.') || path.isAbsolute(request)) {
    const file = own(path.resolve(path.dirname(importer), request));
    if (!file || withExtension(file, (one) => packed.files.has(one))) return undefined;
    return missingFile(examination, withExtension(file, onDisk) ?? file, where, 'imports');
  }
  const name = packageNameOf(request);
  const isAbsent = declaredNames(packed.manifest).includes(name) && !findInstalled(project.root, name);
  return isAbsent ? notInstalled(examination, name, specifier) : undeclared(examination, request, where);
}

function remedyFor({ message, code }: Thrown, { dom, report }: Load, subpath: string): string {
  if (report.network) return 'Use the network in a function that consumers call, not while the module loads.';
  if (BROWSER_GLOBAL.test(message) && !dom) {
    return `Use it inside a function, so that servers can import the package.\nIf the entry is for browsers only, add "${subpath}" to check.dom.`;
  }
  if (code === 'ERR_REQUIRE_ASYNC_MODULE') return 'Remove the top-level await, or the "require" condition.';
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION')
    return 'Node loads JavaScript only. Give Node a file without that import, and put this one under a "browser" condition.';
  if (code === 'ERR_MODULE_NOT_FOUND' || code === 'ERR_UNSUPPORTED_DIR_IMPORT') {
    return 'An ES module must name each file in full, with its extension. Correct the import.';
  }
  if (/Named export .* not found|does not provide an export/.test(message)) {
    return 'Node sees only some names of a CommonJS dependency. Import its default, and take the name from that.';
  }
  if (/in ES module scope|outside a module|Unexpected token 'export'/.test(message)) {
    return 'End ES modules in .mjs and CommonJS in .cjs, or correct "type".';
  }
  return 'Mend the code that runs while it loads. If the entry is not meant for Node, put it under a "browser" condition.';
}

/** The first place in the package on an error's stack. */
function placeOf(examination: Examination, { stack = '' }: Thrown): string {
  const places = [...toPosix(tidy(examination, stack)).matchAll(/([^\s(]+?):\d+(?::\d+)?/g)];
  const place = places.find(([, file = '']) => examination.packed.files.has(file));
  return place ? ` (${place[0]})` : '';
}

function explain(examination: Examination, load: Load, subpath: string): [problem: string, remedy: string] | undefined {
  const { ending } = load.report;
  switch (ending.how) {
    case 'loaded':
      return undefined;
    case 'threw':
      // An ES module with top-level await makes no promise to `require`, unless a condition says so.
      if (ending.code === 'ERR_REQUIRE_ASYNC_MODULE' && !load.target.via.includes('require')) {
        if (examination.code.scan(load.target.file)?.exports) return undefined;
      }
      return [
        tidy(examination, ending.message).split('\n')[0] + placeOf(examination, ending),
        remedyFor(ending, load, subpath),
      ];
    case 'exited':
      return [
        `it ends the process, with ${ending.status}.`,
        'Leave that to a "bin", or to a function that consumers call.',
      ];
    case 'stalled':
      return ['its top-level await never settles.', 'Await that in a function that consumers call.'];
    case 'hung':
      return [
        `it was still loading after ${examination.options.timeout} s.`,
        'Move the work into a function, or raise check.timeout.',
      ];
  }
}

function failures(examination: Examination, { entry, loads }: LoadedEntry): Finding[] {
  const findings: Finding[] = [];
  const alike = new Map<string, { problem: string; remedy: string; failed: Load[] }>();
  for (const load of loads) {
    const cause = load.report.ending.how === 'threw' ? absence(examination, load, load.report.ending) : undefined;
    if (cause) findings.push(cause);
    const [problem, remedy = ''] = (cause ? undefined : explain(examination, load, entry.subpath)) ?? [];
    if (problem === undefined) continue;
    const key = problem.replace(/ \([^()]+:\d+\)$/, '');
    if (!alike.has(key)) alike.set(key, { problem, remedy, failed: [] });
    alike.get(key)?.failed.push(load);
  }
  for (const [cause, { problem, remedy, failed }] of alike) {
    const when = nameLoads(failed, loads);
    const text = `fails to load${when && ` under ${when}`}: ${problem}`;
    findings.push({
      kind: 'load',
      subject: entry.subpath,
      severity: 'error',
      where: entry.specifier,
      problem: text,
      remedy,
      // The same words from two entries of one pattern, or the same line of one file, are one fault.
      cause: entry.key?.includes('*') ? `${entry.key} ${cause}` : cause === problem ? undefined : problem,
    });
  }
  return findings;
}

function effects(examination: Examination, { entry, loads }: LoadedEntry): Finding[] {
  const warn = (kind: Finding['kind'], problem: string, remedy: string): Finding[] => [
    { kind, subject: entry.subpath, severity: 'warning', where: entry.specifier, problem, remedy, cause: problem },
  ];
  const loaded = loads.filter(({ report }) => report.ending.how === 'loaded');
  // A notice that the development build is running is common, and meant.
  const printed = loaded.find(({ env, report }) => env === 'production' && report.printed)?.report.printed;
  const network = loaded.find(({ report }) => report.network)?.report.network;
  const engines = validRange(examination.packed.manifest.engines?.node ?? 'none');
  const [module] = loaded.flatMap(({ loader, target, report }) =>
    loader === 'require' && !examination.code.scan(target.file)?.exports ? report.requiredModules : [],
  );
  const later = 'Do that in a function that consumers call.';
  return [
    printed ? warn('load-effect', `prints while it loads in production: ${JSON.stringify(printed)}.`, later) : [],
    network ? warn('load-effect', `calls ${network} while it loads.`, later) : [],
    module && engines && !subset(engines, REQUIRES_MODULES)
      ? warn(
          'load',
          `requires the ES module ${toPosix(module).replace(/^.*\/node_modules\//, '')}, which fails on some versions of Node that "engines" allows.`,
          `Bundle that package with --inline, or set engines.node to "${REQUIRES_MODULES}".`,
        )
      : [],
  ].flat();
}

export function loadFindings(examination: Examination, entries: readonly LoadedEntry[]): Finding[] {
  return entries.flatMap((entry) => [...failures(examination, entry), ...effects(examination, entry)]);
}
