// `import text from './a.txt' with { type: 'text' }` gives a file's content. Neither compiler knows its type unaided.
import type * as ts from 'typescript';
import { ownPath } from '../../base/installation';
import { toPosix } from '../../base/paths';

/** The type of the default export, by the import's `type` attribute. Old compilers have no `Uint8Array<ArrayBuffer>`. */
export const CONTENT_TYPES = new Map([
  ['text', 'string'],
  ['bytes', `ReturnType<Uint8Array['slice']>`],
]);

/** It is not on the disk: the compilers are handed its files in memory. */
export const CONTENT_FOLDER = toPosix(ownPath('content-imports'));

export function declareContent(type: string): string {
  return `const content: ${type};\nexport default content;\n`;
}

/** For the native compiler, which can declare a module by its attributes. */
export const NATIVE_CONTENT_FILES = Object.fromEntries(
  [...CONTENT_TYPES].map(([name, type]) => [
    `${CONTENT_FOLDER}/${name}.d.ts`,
    `declare module '*' with { type: '${name}' } {\n${declareContent(type)}}\n`,
  ]),
);

/** For the classic compiler, to which `resolvingContent` shows them. */
export const CLASSIC_CONTENT_FILES = new Map(
  [...CONTENT_TYPES].map(([name, type]) => [`${CONTENT_FOLDER}/${name}.d.ts`, `declare ${declareContent(type)}`]),
);

/** The `type` attribute of the import that a specifier stands in. */
function typeAttributeOf(typescript: typeof ts, { parent }: ts.StringLiteralLike): string | undefined {
  const property = (object: ts.Node | undefined, key: string): ts.Node | undefined =>
    object?.forEachChild((child) => {
      const { name, value, initializer } = child as { name?: ts.Identifier; value?: ts.Node; initializer?: ts.Node };
      return name?.text === key ? (value ?? initializer) : undefined;
    });
  // Imports that the compiler adds, such as that of the JSX runtime, are not in the file.
  if (!parent || parent.pos < 0) return undefined;
  const attributes = typescript.isCallExpression(parent)
    ? property(parent.arguments[1], 'with')
    : (parent as ts.ImportDeclaration).attributes;
  return (property(attributes, 'type') as ts.StringLiteral | undefined)?.text;
}

/** The classic compiler's own resolution, but for imports of a file's content. */
export function resolvingContent(
  typescript: typeof ts,
  root: string,
  options: ts.CompilerOptions,
): Pick<ts.CompilerHost, 'resolveModuleNameLiterals' | 'getModuleResolutionCache'> {
  const { sys } = typescript;
  const canonical = (file: string): string => (sys.useCaseSensitiveFileNames ? file : file.toLowerCase());
  const cache = typescript.createModuleResolutionCache(root, canonical, options);
  return {
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, importer, redirected, _options, file) =>
      literals.map((literal) => {
        const resolvedFileName = `${CONTENT_FOLDER}/${typeAttributeOf(typescript, literal)}.d.ts`;
        if (CLASSIC_CONTENT_FILES.has(resolvedFileName))
          return { resolvedModule: { resolvedFileName, extension: typescript.Extension.Dts } };
        const mode = typescript.getModeForUsageLocation(file, literal, options);
        return typescript.resolveModuleName(literal.text, importer, options, sys, cache, redirected, mode);
      }),
  };
}
