import path from 'node:path';
import postcss from 'postcss';
import parseValue from 'postcss-value-parser';
import { isTestOrStory } from '../../base/file-kinds';
import { isFile, isWithin } from '../../base/paths';
import { readText } from '../../base/read-text';
import { isRelative } from '../../stages/project/resolve';
import { hiddenStylesheet } from '../../stages/verify/reach';
import { exportMap, subpathFor, subpathsOf } from '../consumer/subpaths';
import { pathOfUrl } from '../shared/scan-paths';
import type { Examination } from './examination';
import { missingFile, undeclared } from './absences';
import type { Finding } from './types';

interface Reference {
  url: string;
  isImport: boolean;
}

function urlsIn(value: string, isImport: boolean): Reference[] {
  const urls: string[] = [];
  const parsed = parseValue(value);
  const [first] = parsed.nodes;
  if (isImport && first?.type === 'string') urls.push(first.value);
  parsed.walk((node) => {
    if (node.type !== 'function') return;
    if (/^url$/i.test(node.value)) urls.push(node.nodes[0]?.value ?? '');
    if (/image-set$/i.test(node.value))
      urls.push(...node.nodes.flatMap((one) => (one.type === 'string' ? one.value : [])));
  });
  return urls.map((url) => ({ url, isImport }));
}

function referencesOf(css: string): Reference[] {
  const found: Reference[] = [];
  try {
    postcss.parse(css, { map: false }).walk((node) => {
      if (node.type === 'atrule' && /^import$/i.test(node.name)) found.push(...urlsIn(node.params, true));
      // A URL in a custom property is resolved where the property is used.
      if (node.type === 'decl' && !node.variable) found.push(...urlsIn(node.value, false));
    });
  } catch {
    // A browser reads on past a mistake, so it is not this check's to report.
  }
  return found.filter(({ url }) => !/^($|[#/]|[a-z][\w+.-]*:)/i.test(url));
}

/** The files beside a Sass or Less file that it may load. Only those that exist count, so a loose match does no harm. */
function partialsOf(folder: string, file: string): string[] {
  const text = readText(path.join(folder, file)).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
  return [...text.matchAll(/@(?:use|forward|import)\s*(?:\([^)]*\)\s*)?["']([^"']+)["']/g)].flatMap(([, name = '']) => {
    const base = path.posix.join(path.posix.dirname(file), name);
    const stems = [base, base.replace(/[^/]+$/, '_$&'), `${base}/_index`, `${base}/index`];
    const candidates = stems.flatMap((stem) => ['', path.extname(file), '.css'].map((ending) => stem + ending));
    return candidates.find((one) => isFile(path.join(folder, one))) ?? [];
  });
}

/** Follows the imports and URLs of the stylesheets in `sheets`, and adds those that it reaches. */
function follow(examination: Examination, sheets: Set<string>): Finding[] {
  const { files, folder } = examination.packed;
  const findings: Finding[] = [];
  const need = (file: string, sheet: string, isImport: boolean): void => {
    if (!files.has(file)) findings.push(missingFile(examination, file, sheet, isImport ? 'imports' : 'points at'));
    else if (isImport) sheets.add(file);
  };
  for (const sheet of sheets) {
    if (!sheet.endsWith('.css')) {
      for (const file of partialsOf(folder, sheet)) need(file, sheet, true);
      continue;
    }
    for (const { url, isImport } of referencesOf(readText(path.join(folder, sheet)))) {
      const base = path.posix.join(path.posix.dirname(sheet), pathOfUrl(url));
      const file = [base, ...(isImport ? [`${base}.css`] : [])].find((one) => isFile(path.join(folder, one)));
      // Bundlers take a bare name that is no file for a package's.
      const ofPackage = file || isRelative(url) ? undefined : undeclared(examination, url.replace(/^~/, ''), sheet);
      const isFileName = !url.startsWith('~') && (!isImport || /^[^/]+\.css$/.test(url));
      if (file || isRelative(url) || (ofPackage && isFileName)) need(file ?? base, sheet, isImport);
      else if (ofPackage) findings.push(ofPackage);
    }
  }
  return findings;
}

function hidden({ packed: { manifest, folder }, project }: Examination, file: string): Finding[] {
  const warning = hiddenStylesheet(manifest, file);
  if (!warning) return [];
  const key = `./${file.replace(/^[^/]+\//, '')}`;
  const map = exportMap(manifest) ?? {};
  const isSafe = folder === project.root && manifest.exports === project.pkg.exports && !Object.hasOwn(map, key);
  // An abbreviated `exports` is spelled out first, and the next round of repairs adds the line.
  const repair =
    map === manifest.exports
      ? { summary: `added "${key}" to "exports"`, edits: [{ set: ['exports', key], value: `./${file}` }] }
      : { summary: 'put the value of "exports" under "."', edits: [{ set: ['exports'], value: map }] };
  const fix = isSafe ? repair : undefined;
  return [{ remedy: '', ...warning, kind: 'unreachable', subject: file, severity: 'warning', fix }];
}

/** `reached` has the packed files that package.json or the code leads to. */
export function checkStyles(examination: Examination, reached: ReadonlySet<string>): Finding[] {
  const { packed, plan } = examination;
  const isSheet = (file: string): boolean => /\.(css|s[ac]ss|less)$/.test(file);
  const isMeant = (file: string): boolean =>
    file.endsWith('.css') &&
    !isTestOrStory(file) &&
    !/(^|\/)(src|docs?|examples?|demos?|coverage|node_modules)\//.test(file);
  const meant = [...packed.files].filter(isMeant);
  const offered = exportMap(packed.manifest)
    ? subpathsOf(packed, { entries: [], byPath: [] }, isSheet).flatMap(
        ({ resolve }) => resolve(['style', 'import'])?.file ?? [],
      )
    : meant.filter((file) => subpathFor(packed, `./${file}`).resolve([]));
  const sheets = new Set([...reached, ...offered].filter((file) => isSheet(file) && packed.files.has(file)));
  const findings = follow(examination, sheets);
  // Among files that others have built, one stylesheet on offer shows that the author knows how to offer them.
  const isBuilt = (file: string): boolean =>
    plan ? isWithin(plan.outDir, path.join(packed.folder, file)) : sheets.size === 0;
  const plain = (file: string): string => file.replace(/\.min\.css$/, '.css');
  const unreachable = meant.filter((file) => isBuilt(file) && ![...sheets].some((one) => plain(one) === plain(file)));
  return [...findings, ...unreachable.flatMap((file) => hidden(examination, file))];
}
