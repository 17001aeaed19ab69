import type { Codes } from './codes';
import { fillMessage, readReport } from './report';
import { STYLE } from './style';

/** Tells our page, which each build may replace, from one of the user's. */
export const PAGE_MARK = 'name="generator" content="tsx-pack"';

// Messages and arguments reach the page as text nodes only.
const SCRIPT = `
const codes = new Map(JSON.parse(document.getElementById('codes').textContent));
const readReport = ${readReport};
const fillMessage = ${fillMessage};
const byId = (id) => document.getElementById(id);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const siteTitle = document.title;

function showError({ code, args }) {
  const format = codes.get(Number(code));
  const parts = format === undefined ? [] : fillMessage(format, args);
  const spare = args.slice(Math.floor(parts.length / 2));
  const notes = [
    format === undefined && 'This page does not know that code. The error may come from a newer version.',
    args.length < Math.floor(parts.length / 2) && 'Each %s stands for a value that the link does not hold.',
    spare.length > 0 && 'Further values: ' + spare.map((value) => JSON.stringify(value)).join(', '),
  ];
  byId('error').hidden = false;
  byId('code').textContent = 'Error #' + code;
  byId('message').replaceChildren(...parts.map((text, at) => (at % 2 ? element('mark', { textContent: text }) : text)));
  byId('note').textContent = notes.filter(Boolean).join(' ');
  document.title = 'Error #' + code + ' - ' + siteTitle;
}

const rows = [...codes].map(([code, format]) => {
  const item = element('li');
  item.append(element('a', { href: '?code=' + code, textContent: '#' + code }), element('span', { textContent: format }));
  byId('list').append(item);
  return { item, code: String(code), text: format.toLowerCase() };
});

function search() {
  const query = byId('search').value.trim();
  const pasted = /error #\\d|=\\d/.test(query) ? readReport(query) : undefined;
  if (pasted) showError(pasted);
  const words = pasted ? ['#' + pasted.code] : query.toLowerCase().split(/\\s+/);
  for (const { item, code, text } of rows) {
    item.hidden = !words.every((word) => word === code || word === '#' + code || text.includes(word));
  }
  const shown = rows.filter(({ item }) => !item.hidden).length;
  byId('count').textContent = (query ? shown + ' of ' : '') + rows.length + (rows.length === 1 ? ' message' : ' messages');
}

const linked = readReport(location.search + location.hash);
if (linked) showError(linked);
byId('search').addEventListener('input', search);
search();
`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** errors/index.html: it needs no other file, and works from any host or from the disk. */
export function decoderPage(packageName: string | undefined, codes: Codes): string {
  const title = escapeHtml(packageName ? `${packageName} error decoder` : 'Error decoder');
  // One line a code, for readable diffs. Without `<`, no message can end the element.
  const data = [...codes].map((entry) => JSON.stringify(entry).replaceAll('<', '\\u003c')).join(',\n');
  return `<!doctype html>
<!-- Each build with extractErrors writes this file from codes.json. To keep your edits, remove the generator tag. -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta ${PAGE_MARK}>
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${title}</h1>
<p>The production build throws numbered errors, to stay small. These are their full messages.</p>
<noscript><p>This page needs JavaScript.</p></noscript>
<section id="error" aria-live="polite" hidden>
<h2 id="code"></h2>
<div id="message"></div>
<p id="note"></p>
</section>
<section>
<h2><label for="search">All messages</label></h2>
<input id="search" type="search" placeholder="Search, or paste an error" autocomplete="off">
<p id="count" role="status"></p>
<ul id="list"></ul>
</section>
</main>
<script id="codes" type="application/json">[
${data}
]</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
