import path from 'node:path';
import ts from 'typescript';
import { applySplices, type Splice } from '../../base/shell';
import type { Consumer } from '../consumer/consumer';
import { CONSUMER_OPTIONS, consumerHost, isOwnFile } from '../consumer/typescript';

/** Lenient, since an older release may name its own declarations without extensions. */
const OPTIONS: ts.CompilerOptions = {
  ...CONSUMER_OPTIONS,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler ?? ts.ModuleResolutionKind.NodeJs,
  esModuleInterop: true,
};

/** A private or protected member makes a class unlike every other, its own successor included. */
function withoutHiddenMembers(source: ts.SourceFile): string {
  const splices: Splice[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isClassElement(node) && !ts.isConstructorDeclaration(node)) {
      const isHidden = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
      if (isHidden || (node.name && ts.isPrivateIdentifier(node.name)))
        splices.push({ start: node.pos, end: node.end, text: '' });
    } else ts.forEachChild(node, visit);
  };
  visit(source);
  return applySplices(source.text, splices);
}

/** Makes programs over the declarations of several copies of one package. `extra` is the text of one more file. */
export function programMaker(
  consumers: readonly [Consumer, ...Consumer[]],
): (roots: readonly string[], extra?: string) => { program: ts.Program; extra?: ts.SourceFile } {
  const host = consumerHost(OPTIONS);
  const { getSourceFile, readFile } = host;
  const extraFile = path.join(consumers[0].root, 'consumer.ts');
  const isOwn = (file: string): boolean => consumers.some((one) => isOwnFile(one, file));
  const parsed = new Map<string, ts.SourceFile | undefined>();
  // TypeScript takes packages of one name and version for one package.
  host.readFile = (file) => {
    const text = readFile(file);
    const isManifest = consumers.some(({ packageDir }) => path.resolve(file) === path.join(packageDir, 'package.json'));
    return text && isManifest ? JSON.stringify({ ...(JSON.parse(text) as object), version: undefined }) : text;
  };
  return (roots, extra = '') => {
    host.getSourceFile = (file, version) => {
      if (path.resolve(file) === extraFile) return ts.createSourceFile(file, extra, version, true);
      if (!parsed.has(file)) {
        const source = getSourceFile(file, version);
        parsed.set(
          file,
          source && isOwn(file) ? ts.createSourceFile(file, withoutHiddenMembers(source), version, true) : source,
        );
      }
      return parsed.get(file);
    };
    const program = ts.createProgram([...roots, extraFile], OPTIONS, host);
    return { program, extra: program.getSourceFile(extraFile) };
  };
}
