// Holds the minified files of a moved package against the published ones.
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { globSync } = require('tinyglobby');

/** The share of its gzip size that a file may gain, however small it is. */
const ALLOWED = 0.05;

function isMinified(file) {
  const code = fs.readFileSync(file, 'utf8');
  return !/^[ \t]+[^\s*]/m.test(code) && code.length / code.trim().split('\n').length > 60;
}

/** The gzip bytes of a file and of the chunks that it loads. */
function loadedSize(entry) {
  const files = new Set([entry]);
  let size = 0;
  for (const file of files) {
    const code = fs.readFileSync(file, 'utf8');
    size += gzipSync(code, { level: 9 }).length;
    for (const [, name] of code.matchAll(/(?:from|import|require)\(?"(\.\.?\/[^"]+js)"/g))
      files.add(path.resolve(path.dirname(file), name));
  }
  return size;
}

/** Each file that was published minified. The comparison tells of those that are gone. */
function productionSizes(root, published) {
  return globSync('**/*.{js,cjs,mjs}', { cwd: published, ignore: ['node_modules/**', 'src/**'] })
    .sort()
    .filter((file) => fs.existsSync(path.join(root, file)) && isMinified(path.join(published, file)))
    .map((file) => ({
      file,
      before: loadedSize(path.join(published, file)),
      after: loadedSize(path.join(root, file)),
    }));
}

function growth({ before, after }) {
  const percent = (after / before - 1) * 100;
  return `${before} to ${after} B gzip (${percent < 0 ? '' : '+'}${percent.toFixed(1)}%)`;
}

/** How the files have grown together, and each one that has grown too much. */
function judgeSizes(sizes) {
  const total = (key) => sizes.reduce((sum, one) => sum + one[key], 0);
  return {
    summary: sizes.length > 0 ? growth({ before: total('before'), after: total('after') }) : '',
    excesses: sizes
      .filter(({ before, after }) => after - before > before * ALLOWED)
      .map((size) => `too large: ${size.file}: ${growth(size)}`),
  };
}

module.exports = { judgeSizes, productionSizes };
