import { isBuiltin } from 'node:module';
import path from 'node:path';
import { specifiersIn } from '../../features/assertions/calls/imports';
import { ownPath } from '../../base/installation';
import { ancestors, isFile } from '../../base/paths';
import { declares, packageNameOf, readManifest } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { HOOK_FILES } from './old/old-project';
import type { Draft } from './old/draft';
import { JEST_FILES } from './test-and-lint';
import type { Note, Tool } from './old/types';

const BABEL_FILES = [
  '.babelrc',
  '.babelrc.json',
  '.babelrc.js',
  '.babelrc.cjs',
  'babel.config.json',
  'babel.config.js',
  'babel.config.cjs',
];

/** What dts-cli exports, and ours for the same. */
const EXPORTS: Record<string, string> = {
  defineConfig: 'defineConfig',
  DtsConfig: 'Config',
  DtsOptions: 'HookOptions',
  RollupOptions: 'HookConfig',
};

function withOwnImports(code: string): string {
  return code
    .replace(/import\((['"])dts-cli\1\)\.(\w+)/g, (whole, quote: string, name: string) =>
      Object.hasOwn(EXPORTS, name) ? `import(${quote}tsx-pack${quote}).${EXPORTS[name]}` : whole,
    )
    .replace(
      /\{([\w\s,]*)\}(\s*from\s*|\s*=\s*require\()(['"])dts-cli\3/g,
      (whole, names: string, joint: string, quote: string) => {
        const own = joint.includes('from')
          ? names.replace(
              /\b(DtsConfig|DtsOptions|RollupOptions)\b(\s+as\b)?/g,
              (_, name: string, as?: string) => `${EXPORTS[name]}${as ?? ` as ${name}`}`,
            )
          : names;
        const imported = names
          .split(',')
          .map((one) => one.trim().replace(/^type\s+|\s+as\s.*/g, ''))
          .filter(Boolean);
        return imported.every((name) => Object.hasOwn(EXPORTS, name))
          ? `{${own}}${joint}${quote}tsx-pack${quote}`
          : whole;
      },
    );
}

/** The presets and plugins that a Babel config names in full. */
function babelPackages(text: string): string[] {
  return [...text.matchAll(/['"](@babel\/(?:preset|plugin)-[\w-]+|babel-(?:preset|plugin)-[\w-]+)['"]/g)].map(
    (match) => match[1] ?? '',
  );
}

/** Points the old config files at tsx-pack, and tells of the packages that they got only through the old tool. */
export function migrateConfigFiles(draft: Draft, folder: string, tools: readonly Tool[], note: Note): void {
  const manifests = [...ancestors(folder), ownPath()].map(readManifest);
  const own = manifests.pop()?.dependencies ?? {};
  const old = tools.flatMap(({ packages }) => packages);
  const names = [...HOOK_FILES, ...JEST_FILES, ...BABEL_FILES].filter((name) => isFile(path.join(folder, name)));
  const check = (where: string, used: readonly string[]): void => {
    const packages = [...new Set(used.filter((one) => !isRelative(one) && !isBuiltin(one)).map(packageNameOf))];
    for (const name of packages.filter((one) => old.includes(one))) {
      const remedy = JEST_FILES.includes(where) ? 'Use preset: "tsx-pack" in its place, or nothing.' : 'Remove that.';
      note({ where, problem: `loads ${name}, which is no longer installed.`, remedy });
    }
    const missing = packages.filter(
      (name) => name !== 'tsx-pack' && !old.includes(name) && !manifests.some((one) => declares(one, name)),
    );
    if (missing.length === 0) return;
    const problem = `uses ${missing.join(', ')}, which package.json does not declare, and may have come with the old tool.`;
    note({ where, problem, remedy: 'Add to "devDependencies" what you still need.' });
  };
  // A Babel config may name the presets and plugins that we bring, wherever they are installed.
  const beyondOurs = (text: string): string[] => babelPackages(text).filter((name) => !Object.hasOwn(own, name));

  for (const name of names) {
    const file = path.join(folder, name);
    if (HOOK_FILES.includes(name)) draft.write(file, withOwnImports(draft.read(file)));
    const text = draft.read(file);
    check(name, BABEL_FILES.includes(name) ? beyondOurs(text) : specifiersIn(text.replace(/^\s*\/\*[^]*?\*\//gm, '')));
    if (name === 'tszip.config.js' && /\bexport\s+const\s+config\b/.test(text)) {
      const remedy = 'Make it the default export. Its hook now runs once a format, on the sources.';
      note({ where: name, problem: 'exports its config by name, which tsx-pack does not read.', remedy });
    }
  }
  check('package.json: babel', beyondOurs(JSON.stringify(manifests[0]?.babel ?? '')));
}
