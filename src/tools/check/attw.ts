import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Package, checkPackage, type Problem } from '@arethetypeswrong/core';
import type { Examination } from './examination';
import type { LoadedEntry } from './load';
import { withOwnTypes } from './own-types';
import type { PackageJson } from '../../stages/project/types';
import { listNames } from '../shared/list-names';
import { isScript } from '../consumer/subpaths';
import type { Finding } from './types';

const CONSUMERS = {
  node10: 'under moduleResolution node10',
  'node16-cjs': 'from CommonJS under moduleResolution node16',
  'node16-esm': 'from an ES module under moduleResolution node16',
  bundler: 'under moduleResolution bundler',
};

const CONDITIONS = {
  node10: [],
  'node16-cjs': ['node', 'require'],
  'node16-esm': ['node', 'import'],
  bundler: ['import'],
};

type Wording = [where: string, problem: string, remedy: string];

function word(problem: Problem, manifest: PackageJson): Wording {
  const { name = '' } = manifest;
  const own = (file: string): string => file.replace(`/node_modules/${name}/`, '');
  const pair = (says: (code: string) => string, remedy: string): Wording =>
    'typesFileName' in problem
      ? [own(problem.typesFileName), says(own(problem.implementationFileName)), remedy]
      : ['package.json', says(name), remedy];
  const entry = (says: string, remedy: string): Wording =>
    'entrypoint' in problem
      ? ['package.json', `${name}${problem.entrypoint.slice(1)} ${says} ${CONSUMERS[problem.resolutionKind]}.`, remedy]
      : ['package.json', says, remedy];
  const ownTypes = (code: string, example: string): string => {
    const advice = 'Give "import" and "require" each a "types" of its own';
    const json = withOwnTypes(manifest, own(code));
    return json
      ? `${advice}. Put this in "exports":\n${json}\nThen build again.`
      : `${advice}, with the extension that matches its file: ${example}.`;
  };
  switch (problem.kind) {
    case 'NoResolution':
      return entry('cannot be found by TypeScript', 'Add a "default" condition, or correct the paths.');
    case 'UntypedResolution':
      return entry('has no types', 'Name its declarations in "types", or in a "types" condition.');
    case 'CJSResolvesToESM':
      return entry('leads to an ES module', 'Point "require" at a CommonJS file, such as one that ends in .cjs.');
    case 'FallbackCondition':
      return entry(
        'finds its types only through a bug in TypeScript',
        'Put "types" first, beside the file that it describes.',
      );
    case 'FalseCJS':
      return pair(
        (code) => `declares CommonJS, but ${code} is an ES module.`,
        ownTypes(problem.implementationFileName, '.d.mts for .mjs'),
      );
    case 'FalseESM':
      return pair(
        (code) => `declares an ES module, but ${code} is CommonJS.`,
        ownTypes(problem.implementationFileName, '.d.cts for .cjs'),
      );
    case 'NamedExports':
      return pair(
        (code) => `declares ${listNames(problem.missing)}, which an ES module cannot import by name from ${code}.`,
        'Export them in a form that Node can see, as in exports.name = value, or add an "import" condition with an ES module.',
      );
    case 'FalseExportDefault':
      return pair(
        (code) => `declares a default export, but ${code} assigns module.exports.`,
        'Declare it with export =.',
      );
    case 'MissingExportEquals':
      return pair(
        (code) => `does not declare the value that ${code} assigns to module.exports.`,
        'Declare it with export =.',
      );
    case 'CJSOnlyExportsDefault':
      return [
        own(problem.fileName),
        "has its default export in exports.default, where Node's default import does not look.",
        'Add an "import" condition with an ES module, or set "exportEquals".',
      ];
    case 'UnexpectedModuleSyntax':
      return [
        own(problem.fileName),
        'is written in one module format, but its extension and "type" say the other.',
        'End ES modules in .mjs and CommonJS in .cjs, or correct "type".',
      ];
    case 'InternalResolutionError':
      return [
        own(problem.fileName),
        `imports "${problem.moduleSpecifier}", which does not resolve under moduleResolution ${problem.resolutionOption}.`,
        'Ship that file, and name it with its extension.',
      ];
  }
}

/** Are the Types Wrong asks for every kind of consumer. A package need only serve those that it promises to. */
function isPromised({ subpaths, packed: { manifest } }: Examination, problem: Problem): boolean {
  if (!('entrypoint' in problem)) return true;
  if (problem.resolutionKind === 'node10') {
    return !manifest.exports || (problem.entrypoint === '.' && Boolean(manifest.main ?? manifest.types));
  }
  const target = subpaths
    .find(({ subpath }) => subpath === problem.entrypoint)
    ?.resolve(CONDITIONS[problem.resolutionKind]);
  return problem.kind === 'CJSResolvesToESM' ? Boolean(target?.via.includes('require')) : target !== undefined;
}

/** Are the Types Wrong cannot see through the `NODE_ENV` switch. Loading has shown whether there is a default export. */
function isRefuted(problem: Problem, entries: readonly LoadedEntry[]): boolean {
  if (problem.kind !== 'FalseExportDefault') return false;
  return entries
    .flatMap(({ loads }) => loads)
    .filter(({ target }) => problem.implementationFileName.endsWith(`/${target.file}`))
    .some(
      ({ loader, report: { ending } }) =>
        loader === 'require' && ending.how === 'loaded' && ending.names.includes('default'),
    );
}

export async function runAttw(examination: Examination, entries: readonly LoadedEntry[]): Promise<Finding[]> {
  const { packed, consumer, subpaths } = examination;
  const { name = '', version = '0.0.0' } = packed.manifest;
  const files = [...packed.files]
    .filter((file) => /\.([cm]?[jt]sx?|json)$/.test(file))
    .map((file) => [`/node_modules/${name}/${file}`, readFileSync(path.join(consumer.packageDir, file))]);
  const entrypoints = subpaths
    .filter(({ resolve }) => Object.values(CONDITIONS).some((one) => isScript(resolve(one)?.file ?? '')))
    .map(({ subpath }) => subpath);
  const analysis = await checkPackage(new Package(Object.fromEntries(files), name, version), { entrypoints });
  if (!analysis.types) return [];

  const reported = new Set<string>();
  return analysis.problems.flatMap((problem): Finding[] => {
    // One finding for an entry's fault, however many kinds of consumer meet it.
    const key = 'entrypoint' in problem ? problem.kind + problem.entrypoint : JSON.stringify(problem);
    if (!isPromised(examination, problem) || isRefuted(problem, entries) || reported.has(key)) return [];
    reported.add(key);
    const [where, text, remedy] = word(problem, packed.manifest);
    const about = 'entrypoint' in problem ? name + problem.entrypoint.slice(1) : undefined;
    const severity =
      problem.kind === 'CJSOnlyExportsDefault' || problem.kind === 'FallbackCondition' ? 'warning' : 'error';
    return [
      { kind: 'types', subject: problem.kind, severity, where, problem: text, remedy, cause: problem.kind, about },
    ];
  });
}
