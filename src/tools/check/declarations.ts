import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { isDeclaration } from '../../base/file-kinds';
import { isFile, relativeTo } from '../../base/paths';
import { findInstalled, packageNameOf } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { toList } from '../../stages/project/options/specs/spec';
import { declaredNames, optionalPeers, typesPackageOf, type Consumer } from '../consumer/consumer';
import { namesIn, type DeclaredNames } from '../consumer/declared-names';
import type { Loader } from '../consumer/probe';
import { declarationsFor } from '../consumer/typescript';
import { missingFile, notInstalled, undeclared } from './absences';
import type { Examination } from './examination';
import { ConsumerCompiler } from './type-check';
import type { Finding } from './types';

export interface Declared extends DeclaredNames {
  /** Relative to the tarball. */
  file: string;
}

export interface Declarations {
  of(specifier: string, loader: Loader): Declared | undefined;
  findings: Finding[];
}

/** TypeScript's errors for a module that is not found or has no types, a `reference types`, and a `reference path`. */
const UNRESOLVED = [2307, 2792, 7016, 2834, 2835, 2882, 2688, 6053];
/** Errors about the format of a module, which Are the Types Wrong words better. */
const OF_FORMAT = [1203, 1479, 1541, 1542];
const OF_NODE = /^(Buffer\w*|NodeJS|Node(Require|Module)|process|require|module|__dirname|setImmediate|node)$/;

/** The name or the specifier that an error points at. */
function textAt({ file, start, length }: ts.DiagnosticWithLocation): string {
  return file.text.slice(start, start + length).replace(/^['"]|['"]$/g, '');
}

/** A consumer who writes for Node has @types/node already. */
function isOfNode(error: ts.DiagnosticWithLocation): boolean {
  const text = textAt(error);
  return [2304, 2503, 2552, 2580, 2591, ...UNRESOLVED].includes(error.code) && (OF_NODE.test(text) || isBuiltin(text));
}

function ofImport(examination: Examination, where: string, specifier: string, isPath: boolean): Finding[] | undefined {
  const { packed, project } = examination;
  if (isPath || isRelative(specifier)) {
    const base = path.posix.join(path.posix.dirname(where), specifier);
    const candidates = [base, base.replace(/\.([cm]?)[jt]sx?$/, '.d.$1ts'), `${base}.d.ts`, `${base}/index.d.ts`];
    const file = candidates.find((one) => isDeclaration(one) && isFile(path.join(packed.folder, one)));
    if (file && !packed.files.has(file)) return [missingFile(examination, file, where, 'imports')];
    // Are the Types Wrong says under which settings an import of a packed file fails.
    return file ? [] : undefined;
  }
  const name = packageNameOf(specifier);
  const types = typesPackageOf(name);
  const declared = declaredNames(packed.manifest);
  const absent = [name, types].find((one) => declared.includes(one) && !findInstalled(project.root, one));
  if (absent) return [notInstalled(examination, absent, where)];
  const remedy = 'Consumers need its types: put it, or its @types package, in "dependencies" or "peerDependencies".';
  const finding = declared.includes(types) ? undefined : undeclared(examination, specifier, where);
  const hasTypesHere = !declared.includes(types) && findInstalled(project.root, types);
  if (finding && !(hasTypesHere && !findInstalled(project.root, name))) return [{ ...finding, remedy }];
  if (!hasTypesHere) return undefined;
  const problem = `imports ${name}, whose types are in ${types}, which consumers do not get.`;
  return [
    {
      kind: 'undeclared-dependency',
      subject: types,
      severity: 'error',
      where,
      problem,
      remedy: `Move ${types} to "dependencies".`,
    },
  ];
}

function explain(examination: Examination, error: ts.DiagnosticWithLocation): Finding[] {
  const { packageDir, root } = examination.consumer;
  const file = relativeTo(packageDir, error.file.fileName);
  if (OF_FORMAT.includes(error.code)) return [];
  const ofCause = UNRESOLVED.includes(error.code) && ofImport(examination, file, textAt(error), error.code === 6053);
  if (ofCause) return ofCause;
  const { line, character } = error.file.getLineAndCharacterOfPosition(error.start);
  const [first = ''] = ts.flattenDiagnosticMessageText(error.messageText, '\n').split('\n');
  const message = [packageDir, root].reduce(
    (text, folder) => text.replaceAll(`${folder.replaceAll('\\', '/')}/`, ''),
    first,
  );
  const isGlobal = [2304, 2503, 2552].includes(error.code);
  return [
    {
      kind: 'types',
      subject: `TS${error.code}`,
      severity: 'error',
      where: `${file}:${line + 1}:${character + 1}`,
      problem: `a consumer's TypeScript reports TS${error.code}: ${message}`,
      remedy: isGlobal
        ? 'Import that name, or publish the file that declares it. If a package declares it, put that in "dependencies" and add a /// <reference types> for it.'
        : 'Mend the declaration. With skipLibCheck, consumers get any in its place.',
      cause: message,
    },
  ];
}

/** Type-checks a consumer of every subpath against the packed files, with only the packages that it would get. */
export function readDeclarations(examination: Examination): Declarations {
  const { consumer, bare, subpaths, project, packed } = examination;
  const compiler = new ConsumerCompiler();
  const hasWorkers = toList(project.tsconfig.compilerOptions.lib).some((one) => /^webworker/i.test(`${one}`));
  const options: ts.CompilerOptions = hasWorkers ? { lib: ['lib.esnext.full.d.ts', 'lib.webworker.d.ts'] } : {};
  const rootsOf = (installed: Consumer, some: typeof subpaths): string[] => [
    ...new Set(
      some.flatMap(({ specifier }) =>
        (['import', 'require'] as const).flatMap((loader) => declarationsFor(installed, specifier, loader) ?? []),
      ),
    ),
  ];
  const errorsOf = (roots: string[]): ts.DiagnosticWithLocation[] => {
    const errors = compiler.errors(consumer, roots, options);
    const nodeTypes = errors.some(isOfNode) && findInstalled(project.root, '@types/node');
    const withNode = nodeTypes && { ...options, types: ['node'], typeRoots: [path.dirname(nodeTypes)] };
    return (withNode ? compiler.errors(consumer, roots, withNode) : errors).filter((one) => !isOfNode(one));
  };
  const roots = rootsOf(consumer, subpaths);
  const findings = compiler
    .groups(roots)
    .flatMap(errorsOf)
    .flatMap((error) => explain(examination, error));

  const main = subpaths.filter(({ subpath }) => subpath === '.');
  for (const error of bare ? compiler.errors(bare, rootsOf(bare, main), options) : []) {
    const name = packageNameOf(textAt(error));
    if (!bare || !UNRESOLVED.includes(error.code) || !optionalPeers(packed.manifest).includes(name)) continue;
    findings.push({
      kind: 'optional-peer',
      subject: name,
      severity: 'warning',
      where: relativeTo(bare.packageDir, error.file.fileName),
      problem: `the main entry's types import ${name}, an optional peer. Without it, a consumer's TypeScript reports TS${error.code}.`,
      remedy: 'Move those types to an entry of their own, or declare the few that you need yourself.',
    });
  }

  const program = compiler.program(roots, { noLib: true });
  return {
    findings,
    of(specifier, loader) {
      const source = program.getSourceFile(declarationsFor(consumer, specifier, loader) ?? '');
      const names = source && namesIn(program.getTypeChecker(), source);
      return names && { ...names, file: relativeTo(consumer.packageDir, source.fileName) };
    },
  };
}
