import type { OutputFile } from '../write/types';
import { exportsOf } from './bindings';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { importPath, type Flavour, type Places } from './layout';
import { filesFor, relink } from './render';
import { isAssignment } from './statements';

/** An entry's file, where the declarations themselves are in another. */
function forward(declaration: Declaration, specifier: string, format: Flavour['format']): string {
  const from = JSON.stringify(specifier);
  if (declaration.statements.some(isAssignment)) {
    return `import value = require(${from});\n${format === 'esm' ? 'export default value' : 'export = value'};\n`;
  }
  const hasDefault = exportsOf(declaration.statements).some(({ outer }) => outer === 'default');
  return `export * from ${from};\n${hasDefault ? `export { default } from ${from};\n` : ''}`;
}

/** Lays out one declaration file for each module, flavour by flavour. */
export class Trees {
  readonly files: OutputFile[] = [];
  /** A file of globals is shipped once, since a program that loaded two copies would find each name declared twice. */
  readonly #globals = new Map<string, string>();

  constructor(
    private readonly graph: Graph,
    private readonly places: Places,
  ) {}

  add(flavour: Flavour): void {
    const { graph } = this;
    const placed = new Map<string, string>();
    const needsOwnFile = (source: string): boolean =>
      !graph.get(source).isModule || (flavour.format === 'esm' && graph.get(source).statements.some(isAssignment));
    for (const { source, file } of flavour.entries)
      if (!placed.has(source) && !needsOwnFile(source)) placed.set(source, file);
    const placeOf = this.placer(flavour, placed);

    for (const [source, file] of [...placed])
      this.files.push(...filesFor(relink(graph, graph.get(source), file, placeOf), file));
    for (const { source, file } of flavour.entries) {
      if (placed.get(source) === file) continue;
      const declaration = graph.get(source);
      const specifier = importPath(file, placeOf(source));
      const content = declaration.isModule
        ? forward(declaration, specifier, flavour.format)
        : `import ${JSON.stringify(specifier)};\n`;
      this.files.push({ path: file, content, kind: 'types' });
    }
  }

  /** A function that tells where a source's declaration is, and adds it, with all that it needs, when first asked. */
  placer({ folder, extension, format }: Flavour, placed = new Map<string, string>()): (source: string) => string {
    const placeOf = (source: string): string => {
      const declaration = this.graph.get(source);
      const known = declaration.isModule ? placed : this.#globals;
      let file = known.get(source);
      if (file !== undefined) return file;
      // `export =` is an error in an ES module.
      const isCommonJs = format === 'esm' && declaration.statements.some(isAssignment);
      known.set(source, (file = this.places.take(source, folder, isCommonJs ? '.d.cts' : extension)));
      const made = filesFor(relink(this.graph, declaration, file, placeOf), file);
      this.files.push(...made);
      return file;
    };
    return placeOf;
  }
}
