// An ESLint rule: each layer of src/ imports only those below it, and no folders import each other, at any depth.
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

/** From the bottom up. `.` is the files that lie in src/ itself. */
const LAYERS = ['base', 'stages', 'features', 'engine', 'tools', 'cli', '.'];

/** The file of ours that a specifier names. */
function targetOf(file, specifier) {
  const target = path.resolve(path.dirname(file), specifier);
  const candidates = specifier.startsWith('.') ? [`${target}.ts`, path.join(target, 'index.ts')] : [];
  return candidates.find((one) => fs.existsSync(one));
}

/** Type imports, `import()` and `require()` count, and so does a file that `require.resolve` hands to another process. */
function importsOf(file, text) {
  const resolved = [...text.matchAll(/require\.resolve\('([^']+)'/g)].map(({ 1: fileName, index: pos }) => ({
    fileName,
    pos,
  }));
  return [...ts.preProcessFile(text, true, true).importedFiles, ...resolved].flatMap(({ fileName, pos }) => {
    const target = targetOf(file, fileName);
    return target ? [{ target, pos }] : [];
  });
}

/** The two folders between which an import crosses, where their paths part. A folder's own files are `folder/.`. */
function crossing(root, file, target) {
  const [from, to] = [file, target].map((one) => [...path.relative(root, one).split(path.sep).slice(0, -1), '.']);
  const depth = from.findIndex((name, at) => name !== to[at]);
  return depth < 0 ? undefined : [from, to].map((parts) => parts.slice(0, depth + 1).join('/'));
}

function folderGraph(root) {
  const graph = new Map();
  for (const name of fs.readdirSync(root, { recursive: true }).filter((one) => one.endsWith('.ts'))) {
    const file = path.join(root, name);
    for (const { target } of importsOf(file, fs.readFileSync(file, 'utf8'))) {
      const [from, to] = crossing(root, file, target) ?? [];
      if (from) graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

function routeBetween(graph, from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of graph.get(from) ?? []) {
    const route = routeBetween(graph, next, to, seen);
    if (route) return [from, ...route];
  }
  return undefined;
}

const graphs = new Map();

function problemWith(root, from, to) {
  if (!from.includes('/')) {
    const stray = [from, to].find((one) => !LAYERS.includes(one));
    if (stray) return `${stray} is not one of the layers: ${LAYERS.slice(0, -1).join(', ')}.`;
    return LAYERS.indexOf(from) < LAYERS.indexOf(to) ? `${from} may not import ${to}, which is above it.` : undefined;
  }
  if (!graphs.has(root)) graphs.set(root, folderGraph(root));
  const back = routeBetween(graphs.get(root), to, from);
  return back && `These folders import each other: ${[from, ...back].join(' -> ')}.`;
}

module.exports = {
  meta: { type: 'problem', schema: [{ type: 'string' }] },
  create: ({ filename, options: [root], sourceCode, report }) => ({
    Program() {
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const folders = crossing(root, filename, target);
        const message = folders && problemWith(root, ...folders);
        if (message) report({ message, loc: sourceCode.getLocFromIndex(pos) });
      }
    },
  }),
};
