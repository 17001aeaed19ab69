import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { globSync } from 'tinyglobby';
import { Declaration } from '../../../dist/stages/declare/declaration';
import { REPO } from '../../support/project';

const ts = require('typescript');

function expectSameAsTypeScript(name, text) {
  const { references, statements, isModule } = new Declaration(name, text);
  const ours = (...kinds) => references.filter(({ kind }) => kinds.includes(kind)).map(({ specifier }) => specifier);
  const names = (files) => files.map(({ fileName }) => fileName);
  const theirs = ts.preProcessFile(text);
  const parsed = ts.createSourceFile('file.d.ts', text, ts.ScriptTarget.Latest);
  // preProcessFile passes over `export * as a from`.
  const missed = parsed.statements.filter((one) => one.exportClause && ts.isNamespaceExport(one.exportClause));
  const imported = [
    ...names(theirs.importedFiles),
    ...(theirs.ambientExternalModules ?? []),
    ...missed.map((one) => one.moduleSpecifier.text),
  ];
  expect({
    name,
    imports: new Set(ours('import', 'effect', 'module')),
    paths: ours('path'),
    types: ours('types'),
    starts: statements.map(({ start }) => start),
    isModule,
  }).toEqual({
    name,
    imports: new Set(imported),
    paths: names(theirs.referencedFiles),
    types: names(theirs.typeReferenceDirectives),
    starts: parsed.statements.filter((one) => !ts.isEmptyStatement(one)).map((one) => one.getStart(parsed)),
    isModule: ts.isExternalModule(parsed),
  });
}

test('the scanner reads published declarations as TypeScript does', () => {
  const patterns = [
    'rxjs/dist/types',
    'preact',
    'immer/dist',
    'vite',
    '@types/react',
    '@types/semver',
    'postcss',
    'magic-string',
  ];
  const files = globSync(
    [...patterns.map((one) => `${one}/**/*.d.{ts,mts,cts}`), '@types/node/{index,globals,events,path}.d.ts'],
    {
      cwd: path.join(REPO, 'node_modules'),
      absolute: true,
    },
  );
  expect(files.length).toBeGreaterThan(300);
  for (const file of files) expectSameAsTypeScript(file, fs.readFileSync(file, 'utf8'));
});

const STATEMENTS = [
  `import a from './a'`,
  `import type { type as from } from "./b"`,
  `import type from './c'`,
  `import d = require('./d')`,
  `import e = A.B`,
  `import './e'`,
  `import f from './f.json' with { type: 'json' }`,
  `export * from './\\u0067'`,
  `export type { H } from './h'`,
  `export type I = typeof import('./i')`,
  `type J = import('./j', { with: { 'resolution-mode': 'import' } }).J`,
  `type K = "import('./no')" | 'it\\'s from "./no"' | '//' | '/*'`,
  "type L = `import('./no') \\` \\${ ${import('./l').L} } ${`${{ a: 1 }['a']}`} from './no'`",
  `/* import './no' */ interface M { from: 'no'; import(a: 'no'): void; module: 'no' }`,
  `// import './no'\ndeclare const n: 1, o: Map<1, 2>`,
  `declare module './p' { interface P {} }`,
  `declare global { var q: 1 }`,
  `export default abstract class R<\nconst T> {}`,
  `declare const enum S { A }`,
  `declare function type(a: 1): a is 1`,
  `declare function t(type: 1): asserts type is 1`,
  `declare function m(module: 1): asserts module is 1`,
  `declare const y: typeof module`,
  `type Über =\n| 1\n| abstract`,
  `type U = abstract new () => 1`,
  `declare namespace V.W { const x: 1 }`,
  `export as namespace X`,
];

test('the scanner agrees with TypeScript on any mix of hard statements, with and without semicolons', () => {
  const header = fc.subarray([
    `/// <reference path="a.d.ts" />\n`,
    `/* /// <reference path="no" /> */\n`,
    `/// <reference types='b' preserve="true"/>\n`,
  ]);
  const line = fc.tuple(fc.constantFrom(...STATEMENTS), fc.constantFrom(';', '\n', ';\n', ' // from "./no"\n'));
  const property = fc.property(header, fc.array(line, { maxLength: 6 }), (head, lines) => {
    expectSameAsTypeScript(
      'file.d.ts',
      `${[...head, ...lines.flat()].join('')}\n${lines.length > 0 ? '/// <reference path="late" />' : ''}`,
    );
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
