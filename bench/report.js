// Prints tables, and holds the results against the targets.
const { PEER_TOOLS } = require('./tools');

/** Each is a ratio of medians. A result counts for it on every library on which both sides were measured. */
const TARGETS = {
  rolldown: ['cold, `--bundler rolldown` ÷ tsdown', 0.75],
  largeTime: ['cold at 2,500 modules, `--bundler rolldown` ÷ tsdown: time', 1],
  largeMemory: ['cold at 2,500 modules, `--bundler rolldown` ÷ tsdown: memory', 1.5],
  watch: ["watch, `--bundler rolldown` ÷ tsdown's watch", 0.6],
  oxc: ['cold, Rollup with `--minifier oxc` ÷ tsdown', 1.3],
  default: ['cold, default ÷ dts-cli', 0.15],
  classic: ['cold, `--compiler classic` ÷ dts-cli', 0.33],
  unchanged: ['nothing changed ÷ tsdown', 0.25],
  oxcSize: ['gzip size with oxc ÷ with Terser', 1.02],
  rolldownSize: ['gzip size with Rolldown ÷ with Terser', 1.02],
};

const measured = [];

function row(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}

const ratio = (ours, theirs) => (ours && theirs ? (ours / theirs).toFixed(2) : '');

/** Notes `ours[key] ÷ theirs[key]` for a target. If our side failed, the target is missed. */
function target(id, library, key, ours, theirs) {
  if (ours && theirs?.[key]) measured.push({ id, library, value: ours[key] / theirs[key] });
}

/** A peer may fail on a library. A failure of ours is shown, and fails the benchmark once all else is measured. */
function showFailures(results) {
  for (const [name, { failed, output }] of Object.entries(results)) {
    if (!failed || PEER_TOOLS.includes(name)) continue;
    console.error(`${name} failed:\n${output}`);
    process.exitCode = 1;
  }
}

function printTargets() {
  heading('target', 'library', 'ratio', 'at most', '');
  for (const [id, [name, most]] of Object.entries(TARGETS)) {
    const results = measured.filter((one) => one.id === id);
    if (results.length === 0) row(name, '', '', most, 'not measured');
    for (const { library, value } of results)
      row(name, library, Number.isNaN(value) ? 'fails' : value.toFixed(3), most, value <= most ? 'met' : 'MISSED');
  }
}

module.exports = { heading, printTargets, ratio, row, showFailures, target };
