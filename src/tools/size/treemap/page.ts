import { formatBytes } from '../../../base/bytes';
import type { EntryCost, Measurement, Share, Sizes } from '../measure/types';
import { squarify, treeOf, type TreeNode } from './layout';
import { STYLE } from './style';

/** By this, a later run knows that the file is one that it may replace. */
export const GENERATOR = '<meta name="generator" content="tsx-pack size">';

/** The map is laid out for this size, and stretches to the window's. */
const [WIDTH, HEIGHT] = [1080, 620];
const HUES = [212, 152, 36, 280, 350, 184, 88, 16, 246, 320];

interface View {
  title: string;
  about: string;
  sizes: Sizes;
  shares: Share[];
  tables: string;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const percent = (part: number, whole: number, digits = 3): string =>
  `${(whole > 0 ? (100 * part) / whole : 0).toFixed(digits)}%`;

function drawMap(shares: readonly Share[], total: number): string {
  let groups = 0;
  const draw = (nodes: readonly TreeNode[], width: number, height: number): string => {
    const boxes = squarify(
      nodes.map(({ bytes }) => bytes),
      width,
      height,
    );
    const drawn = boxes.map((box, at) => {
      const { name, path, bytes, children } = nodes[at] as TreeNode;
      const place = `left:${percent(box.x, width)};top:${percent(box.y, height)};width:${percent(box.width, width)};height:${percent(box.height, height)}`;
      const hue = children.length > 0 ? `;--hue:${HUES[groups++ % HUES.length]}` : '';
      const attributes = `style="${place}${hue}" title="${escape(path)}\n${formatBytes(bytes)}, ${percent(bytes, total, 1)}"`;
      if (children.length === 0 || box.width < 50 || box.height < 50) {
        const label = children.length > 0 ? `${name}/` : name;
        return `<div class="tile" ${attributes}><span>${escape(label)}</span><span class="bytes">${formatBytes(bytes)}</span></div>`;
      }
      const inside = draw(children, box.width - 6, box.height - 24);
      return `<div class="group" ${attributes}><span>${escape(name)} <small>${formatBytes(bytes)}</small></span><div class="inside">${inside}</div></div>`;
    });
    return drawn.join('\n');
  };
  return `<div class="map" style="--hue:${HUES[0]}">${draw(treeOf(shares), WIDTH, HEIGHT)}</div>`;
}

/** The cells are HTML. */
function table(title: string, headings: readonly string[], rows: readonly string[]): string {
  const head = headings.map((heading) => `<th>${heading}</th>`).join('');
  return `<div><h3>${title}</h3><table><tr>${head}</tr>\n${rows.map((row) => `<tr>${row}</tr>`).join('\n')}</table></div>`;
}

const bar = (part: number, whole: number): string =>
  `<td class="bar"><div style="width:${percent(Math.min(part, whole), whole, 1)}"></div></td>`;

function sourceTable(shares: readonly Share[], total: number): string {
  const sorted = shares.toSorted((a, b) => b.bytes - a.bytes);
  const rows = sorted.map(
    ({ source, bytes }) =>
      `<td>${escape(source)}</td>${bar(bytes, sorted[0]?.bytes ?? 0)}<td>${formatBytes(bytes)}</td><td>${percent(bytes, total, 1)}</td>`,
  );
  return table('Sources', ['Source', '', 'Raw', 'Share'], rows);
}

function entryTables({ all, nothing, exports, effects }: EntryCost): string {
  const row = (label: string, { raw, gzip, brotli }: Sizes): string =>
    `<td>${label}</td>${bar(gzip, all.gzip)}${[raw, gzip, brotli].map((bytes) => `<td>${formatBytes(bytes)}</td>`).join('')}`;
  const costs = exports.toSorted((a, b) => b.gzip - a.gzip).map((one) => row(`<code>${escape(one.name)}</code>`, one));
  const statements = effects.map(
    ({ where, code }) => `<td class="code"><code>${escape(code)}</code></td><td>${escape(where)}</td>`,
  );
  return `<div>${effects.length > 0 ? table('Statements that defeat tree-shaking', ['Statement', 'Place'], statements) : ''}${table(
    'Each export alone',
    ['Import', '', 'Raw', 'Gzip', 'Brotli'],
    [row('everything', all), row('nothing', nothing), ...costs],
  )}</div>`;
}

/** One file with no script and no outside resource: radio buttons choose the view. */
export function treemapPage(name: string, { files, entries }: Measurement): string {
  const ofEntries = entries.map((entry): View => ({
    title: name + entry.subpath.slice(1),
    about: "In a consumer's bundle: for production, minified, with dependencies.",
    sizes: entry.all,
    shares: entry.shares ?? [],
    tables: entryTables(entry),
  }));
  const ofFiles = files.map((file): View => ({
    title: file.path,
    about: file.shares ? 'The file as built.' : 'The file as built. It has no source map to divide it by.',
    sizes: file,
    shares: file.shares ?? (file.raw > 0 ? [{ source: file.path, bytes: file.raw }] : []),
    tables: '',
  }));
  const views = [...ofEntries, ...ofFiles];
  const choices = (heading: string, some: readonly View[]): string => {
    const labels = some.map((view) => {
      const at = views.indexOf(view);
      return `<label><input type="radio" name="view" id="choose-${at}"${at === 0 ? ' checked' : ''}>${escape(view.title)}<small>${formatBytes(view.sizes.gzip)}</small></label>`;
    });
    return some.length > 0 ? `<h3>${heading}</h3>\n${labels.join('\n')}` : '';
  };
  const sections = views.map(
    ({ title, about, sizes, shares, tables }, at) => `<section id="view-${at}"><h2>${escape(title)}</h2>
<p>${formatBytes(sizes.raw)} raw · ${formatBytes(sizes.gzip)} gzip · ${formatBytes(sizes.brotli)} brotli. ${about} Areas are raw bytes.</p>
${drawMap(shares, sizes.raw)}
<div class="tables">${tables}${sourceTable(shares, sizes.raw)}</div></section>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
${GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Size of ${escape(name)}</title>
<style>${STYLE}${views.map((_, at) => `body:has(#choose-${at}:checked) #view-${at} { display: block; }`).join('\n')}</style>
<nav><h1>${escape(name)}</h1>
${choices('Entries, gzip', ofEntries)}
${choices('Files, gzip', ofFiles)}
</nav>
<main>
${sections.join('\n')}
</main>
</html>
`;
}
