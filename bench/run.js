// npm run bench [-- cold start watch scale] [--rounds=5]. The method is in docs/benchmark.md.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { gzipSync } = require('node:zlib');
const { LIBRARY_NAMES } = require('./libraries');
const { inTurn, median, run, runCold } = require('./measure');
const { generate } = require('./scale');
const { BIN, WORK, installPeers, setUp, versionOf } = require('./tools');
const { watching } = require('./watch');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' } },
});
const ROUNDS = Number(values.rounds);
const targets = [];

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const heading = (...cells) => (console.log(), row(...cells), row(...cells.map(() => '---')));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const ratio = (ours, theirs) => (ours && theirs ? (ours / theirs).toFixed(2) : '');

function target(name, ours, theirs, most) {
  if (ours && theirs)
    targets.push([name, (ours / theirs).toFixed(3), most.toFixed(2), ours / theirs <= most ? 'met' : 'MISSED']);
}

function demandSuccess(results) {
  for (const [name, { failed, output }] of Object.entries(results))
    if (failed) throw new Error(`${name} failed:\n${output}`);
}

function gzipOf(cwd, name) {
  return gzipSync(fs.readFileSync(path.join(cwd, `dist/${name}.cjs.production.min.js`)), { level: 9 }).length;
}

async function cold(name) {
  const ours = {
    'tsx-pack': setUp('tsx-pack', name),
    'tsx-pack, oxc': setUp('tsx-pack', name, ['--minifier', 'oxc']),
    'tsx-pack, classic': setUp('tsx-pack', name, ['--compiler', 'classic']),
  };
  const tools = { ...ours, 'dts-cli': setUp('dts-cli', name), tsdown: setUp('tsdown', name) };
  const unchanged = () => run(ours['tsx-pack'].build, ours['tsx-pack'].cwd);
  const results = await inTurn(
    { ...mapValues(tools, (tool) => () => runCold(tool)), 'tsx-pack, unchanged': unchanged },
    ROUNDS,
  );
  demandSuccess(mapValues(ours, (_, label) => results[label]));
  for (const [label, tool] of Object.entries(tools).filter(([label]) => !results[label].failed)) {
    results[label].megabytes = (await runCold(tool, { memory: true })).megabytes;
    results[label].gzip = gzipOf(tool.cwd, name);
  }
  const unnamed = setUp('tsx-pack', name, ['--no-keepClassNames']);
  await runCold(unnamed);
  results['tsx-pack, no class names'] = { gzip: gzipOf(unnamed.cwd, name) };

  const { 'dts-cli': dts, tsdown } = results;
  const smallest = Math.min(dts.gzip ?? Infinity, tsdown.gzip ?? Infinity);
  heading(name, 'seconds', '÷ dts-cli', '÷ tsdown', 'peak MB', '÷ dts-cli', 'gzip bytes', '÷ smallest peer');
  for (const [label, { failed, seconds, megabytes, gzip }] of Object.entries(results)) {
    const time = [
      failed ? 'fails' : (seconds?.toFixed(2) ?? ''),
      ...[dts, tsdown].map((peer) => (failed || peer.failed ? '' : ratio(seconds, peer.seconds))),
    ];
    row(
      label,
      ...time,
      failed ? '' : (megabytes?.toFixed(0) ?? ''),
      ratio(megabytes, dts.megabytes),
      gzip ?? '',
      ratio(gzip, smallest),
    );
  }
  target(`${name}: production gzip ÷ smallest peer`, results['tsx-pack, no class names'].gzip, smallest, 1.03);
  if (name === 'immer' || dts.failed) return;
  target(`${name}: cold ÷ dts-cli`, results['tsx-pack'].seconds, dts.seconds, 0.1);
  target(`${name}: peak memory ÷ dts-cli`, results['tsx-pack'].megabytes, dts.megabytes, 1 / 3);
  target(`${name}: cold, classic ÷ dts-cli`, results['tsx-pack, classic'].seconds, dts.seconds, 0.33);
  if (name !== 'query-core' || tsdown.failed) return;
  target(`${name}: cold ÷ tsdown`, results['tsx-pack'].seconds, tsdown.seconds, 1.5);
  target(`${name}: cold, oxc ÷ tsdown`, results['tsx-pack, oxc'].seconds, tsdown.seconds, 1);
  target(`${name}: unchanged ÷ tsdown`, results['tsx-pack, unchanged'].seconds, tsdown.seconds, 0.25);
}

const PARTS = {
  async cold() {
    for (const name of LIBRARY_NAMES) await cold(name);
  },

  async start() {
    const commands = { 'node -e 0': ['-e', '0'], '--help': [BIN, '--help'], '--version': [BIN, '--version'] };
    const results = await inTurn(
      mapValues(commands, (args) => () => run(args, WORK)),
      ROUNDS * 8,
    );
    demandSuccess(results);
    heading('start-up', 'ms');
    for (const [label, { seconds }] of Object.entries(results)) row(label, (seconds * 1000).toFixed(0));
    for (const flag of ['--help', '--version'])
      target(`${flag} ÷ node -e 0`, results[flag].seconds, results['node -e 0'].seconds, 1.5);
  },

  async watch() {
    const ours = setUp('tsx-pack', 'query-core');
    const { build } = await inTurn({ build: () => runCold(ours) }, ROUNDS);
    const watchers = { 'tsx-pack': await watching(ours), tsdown: await watching(setUp('tsdown', 'query-core')) };
    try {
      const results = await inTurn(
        mapValues(watchers, (watcher) => watcher.edit),
        ROUNDS * 4,
      );
      await watchers.tsdown.stop();
      const memory = [];
      while (memory.length < 200) {
        await watchers['tsx-pack'].edit({ rest: 20 });
        memory.push(watchers['tsx-pack'].megabytes());
      }
      const [early, late] = [memory.slice(0, 50), memory.slice(-50)].map(median);
      heading('watch, query-core', 'ms from save to ESM', 'MB, first 50 of 200 edits', 'MB, last 50');
      row('tsx-pack', (results['tsx-pack'].seconds * 1000).toFixed(0), early.toFixed(0), late.toFixed(0));
      row('tsdown', (results.tsdown.seconds * 1000).toFixed(0), '', '');
      target('watch ÷ our cold build', results['tsx-pack'].seconds, build.seconds, 0.3);
      target("watch ÷ tsdown's watch", results['tsx-pack'].seconds, results.tsdown.seconds, 1.5);
      target('watch: memory, last 50 edits ÷ first 50', late, early, 1.1);
    } finally {
      for (const watcher of Object.values(watchers)) await watcher.stop();
    }
  },

  async scale() {
    heading('generated library', 'seconds', 'peak MB');
    for (const [name, small, large] of [
      ['2,500 modules ÷ 250', [250, 1], [2500, 1]],
      ['100 entries ÷ 10', [50, 10], [500, 100]],
    ]) {
      const sizes = Object.fromEntries(
        [small, large].map(([modules, entries]) => [
          `${modules} modules, ${entries} entries`,
          generate(modules, entries),
        ]),
      );
      const results = await inTurn(
        mapValues(sizes, (one) => () => runCold(one)),
        Math.min(ROUNDS, 3),
      );
      demandSuccess(results);
      for (const [label, result] of Object.entries(results)) {
        result.megabytes = (await runCold(sizes[label], { memory: true })).megabytes;
        row(label, result.seconds.toFixed(2), result.megabytes.toFixed(0));
      }
      const [a, b] = Object.values(results);
      target(`${name}: time`, b.seconds, a.seconds, 11);
      target(`${name}: memory`, b.megabytes, a.megabytes, 11);
    }
  },
};

async function main() {
  const unknown = positionals.find((part) => !Object.hasOwn(PARTS, part));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose among: ${Object.keys(PARTS).join(', ')}.`);
  installPeers();
  const versions = ['node', 'dts-cli', 'tsdown'].map((peer) => `${peer} ${versionOf(peer)}`).join(', ');
  console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}; ${versions}; medians of ${ROUNDS} rounds.`);
  for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[part]();
  heading('target', 'ratio', 'at most', '');
  for (const cells of targets) row(...cells);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
