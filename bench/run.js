// npm run bench [-- parts] [--targets] [--rounds=3] [--library=a,b] [--tool=a,b]. The method is in docs/benchmark.md.
const os = require('node:os');
const { parseArgs } = require('node:util');
const { cold } = require('./cold');
const { FETCHED_NAMES, LIBRARY_NAMES } = require('./libraries');
const { inTurn, mapValues, run } = require('./measure');
const { WORK, node, versions } = require('./peers');
const { heading, printTargets, row, showFailures } = require('./report');
const { growth, large } = require('./scale');
const { BIN, TOOL_NAMES } = require('./tools');
const { endurance, watch } = require('./watch');

async function start({ rounds }) {
  const commands = { 'node -e 0': ['-e', '0'], '--help': [BIN, '--help'], '--version': [BIN, '--version'] };
  const program = node();
  const results = await inTurn(
    mapValues(commands, (args) => () => run([program, ...args], WORK)),
    rounds * 8,
  );
  showFailures(results);
  heading('start-up', 'ms');
  for (const [label, { seconds }] of Object.entries(results)) row(label, (seconds * 1000).toFixed(0));
}

const PARTS = { cold, large, watch, start, growth, endurance };

/** The names that were asked for, or else `usual`. */
function choose(kind, asked, known, usual = known) {
  const unknown = asked?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${kind} "${unknown}". Choose among: ${known.join(', ')}.`);
  return asked?.length ? asked : usual;
}

async function main() {
  const text = { type: 'string' };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { rounds: { ...text, default: '3' }, library: text, tool: text, targets: { type: 'boolean' } },
  });
  const { targets: onlyTargets } = values;
  const rounds = Number(values.rounds);
  if (!Number.isInteger(rounds) || rounds < 1) throw new Error('--rounds takes a whole number from 1 up.');
  const parts = choose('part', positionals, Object.keys(PARTS), onlyTargets ? ['cold', 'large', 'watch'] : undefined);
  const libraries = choose('library', values.library?.split(','), [...LIBRARY_NAMES, ...FETCHED_NAMES]);
  const inTargets = TOOL_NAMES.filter((tool) => tool !== 'tsup' && tool !== 'compiler');
  const tools = choose('tool', values.tool?.split(','), TOOL_NAMES, onlyTargets ? inTargets : undefined);

  for (const part of parts) await PARTS[part]({ rounds, libraries, tools, onlyTargets });
  printTargets();
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}`;
  console.log(`\n${machine}; ${versions().join(', ')}; medians of ${rounds} rounds.`);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
