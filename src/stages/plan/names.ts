import { UserError } from '../../base/errors';
import type { FormatName } from '../project/options/specs/per-output';
import type { Project } from '../project';

/** What a part of a file's name, as in `lib.module.js`, or one of its folders says of its format. */
const FORMAT_WORDS: readonly [RegExp, FormatName][] = [
  [/^esm-browser$/, 'esm-browser'],
  [/^modern$/, 'modern'],
  [/^umd$/, 'umd'],
  [/^(iife|global)$/, 'iife'],
  [/^amd$/, 'amd'],
  [/^(system|systemjs)$/, 'system'],
  [/^(cjs|common|commonjs)$/, 'cjs'],
  [/^(m|mjs|module|f?esm?(\d+|next)?|esm-bundler)$/, 'esm'],
];
const OTHER_WORDS = /^(min|dev|development|prod|production|browser|web|node|legacy|bundle|types|typings|dts)$/;

/** Folders that hold outputs in most projects that have them. */
const BUILD_FOLDER = /^(dist([-_.].+)?|build|lib|out|output|es|esm|cjs|mjs|umd)$/;

export function formatOfWords(words: readonly string[]): FormatName | undefined {
  return FORMAT_WORDS.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** Whether a word in a path tells how a file was built, and so need not be in its source's path. */
export function isBuildWord(word: string): boolean {
  return OTHER_WORDS.test(word) || formatOfWords([word]) !== undefined;
}

export function isBuildFolder(name: string): boolean {
  return BUILD_FOLDER.test(name);
}

export function withoutExtension(file: string): string {
  return file.replace(/(\.d)?\.([cm]?[jt]s|[jt]sx)$/, '');
}

function packageName({ pkg }: Project): string {
  return (pkg.name ?? '').replace(/^@.*\//, '');
}

/** The `<name>` of `dist/<name>.esm.js`. */
export function fileStem(project: Project): string {
  const { fileName } = project.options;
  const name = packageName(project).toLowerCase();
  if (fileName === undefined) return name.replace(/[^\w.-]|^\.+/g, '') || 'index';
  if (/^[^\\/:*?"<>|\0]+$/.test(fileName)) return fileName;
  throw new UserError('--fileName', `"${fileName}" cannot start a file's name.`, 'Give a name such as my-lib.');
}

const RESERVED = new RegExp(
  '^(arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|' +
    'false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|' +
    'public|return|static|super|switch|this|throw|true|try|typeof|undefined|var|void|while|with|yield)$',
);

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.test(name);
}

function camelCase(text: string): string {
  return text.replace(/[^\w$]+(.?)/g, (_, next: string, at: number) => (at === 0 ? next : next.toUpperCase()));
}

/** The global of a script. Entries beside the main one add their own name, unless they are to extend one object. */
export function globalName(project: Project, entryName?: string): string {
  const { options, pkg } = project;
  const guess = camelCase(packageName(project)) || 'lib';
  const written = options.name ?? (typeof pkg.amdName === 'string' ? pkg.amdName : undefined);
  const name = written || (isIdentifier(guess) ? guess : `_${guess}`);
  return entryName === undefined || options.extend ? name : name + camelCase(`a/${entryName}`).slice(1);
}
