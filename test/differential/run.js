const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { AXES } = require('./axes');
const { generate } = require('./generate');
const { createPool } = require('./pool');
const { sourceFiles } = require('./project');
const { kindOf, summary, writeFailure } = require('./report');

const FLAGS = {
  seed: { type: 'string', default: '1' },
  count: { type: 'string', default: '2000' },
  from: { type: 'string', default: '0' },
  set: { type: 'string', multiple: true, default: [] },
  tool: { type: 'string' },
  config: { type: 'string' },
  shrink: { type: 'string' },
  out: { type: 'string', default: path.join(os.tmpdir(), 'tsx-pack-failures') },
  replay: { type: 'string' },
  workers: { type: 'string', default: String(os.availableParallelism()) },
};

class UsageError extends Error {}

function numberOf(flags, name, least) {
  if (/^\d+$/.test(flags[name]) && flags[name] >= least) return Number(flags[name]);
  throw new UsageError(`--${name} takes a whole number from ${least} up, not "${flags[name]}".`);
}

function fixedAxis(text) {
  const [axis, value] = text.split('=');
  if (AXES[axis]?.[value]) return [axis, value];
  throw new UsageError(`--set ${text}: choose one of ${Object.keys(AXES[axis] ?? AXES).join(', ')}.`);
}

function existing(flag, folder, file = '') {
  if (fs.existsSync(path.resolve(folder, file))) return path.resolve(folder);
  throw new UsageError(`--${flag}: there is no ${path.join(folder, file)}.`);
}

/** `count` trials, no two of which have the same sources. */
function trialsOf(flags) {
  if (flags.replay) return [require(path.join(existing('replay', flags.replay, 'trial.json'), 'trial.json'))];
  const fixed = Object.fromEntries(flags.set.map(fixedAxis));
  const count = numberOf(flags, 'count', 1);
  const trials = new Map();
  for (let index = numberOf(flags, 'from', 0); trials.size < count; index++) {
    const trial = generate(flags.seed, index, fixed);
    trials.set(JSON.stringify(sourceFiles(trial)), trial);
  }
  return [...trials.values()];
}

/** The first of each kind, then the second of each, and so on. */
function variedFirst(failures) {
  const rank = (failure) => failures.filter((other) => kindOf(other) === kindOf(failure)).indexOf(failure);
  return failures
    .map((failure) => [rank(failure), failure])
    .sort(([a], [b]) => a - b)
    .map(([, failure]) => failure);
}

async function main(flags) {
  const tool = existing('tool', flags.tool ?? path.join(__dirname, '../..'), 'dist/index.js');
  const subject = { tool, config: flags.config && existing('config', flags.config) };
  const subjectFlags = ['tool', 'config'].flatMap((name) => (flags[name] ? [`--${name}`, subject[name]] : []));
  const toShrink = numberOf({ shrink: flags.replay ? '0' : '10', ...flags }, 'shrink', 0);
  const trials = trialsOf(flags);
  const pool = createPool(numberOf(flags, 'workers', 1));
  try {
    const start = performance.now();
    let done = 0;
    // Each failure is written at once, so that a run that is cut short loses none.
    const progress = ({ failure }) => {
      if (failure) writeFailure(failure, flags.out, subjectFlags);
      if (++done % 100 === 0) console.error(`${done} of ${trials.length}`);
    };
    const verdicts = await pool.map(
      'judge',
      trials.map((trial) => ({ trial, subject })),
      progress,
    );
    console.log(summary(verdicts, (performance.now() - start) / 1000));

    const failures = variedFirst(verdicts.flatMap(({ failure }) => failure ?? []));
    const print = (failure) => console.log(`\n${writeFailure(failure, flags.out, subjectFlags)}`);
    if (flags.replay && toShrink === 0) failures.forEach(print);
    await pool.map(
      'reduce',
      failures.slice(0, toShrink).map((failure) => ({ failure, subject })),
      print,
    );
    const others = flags.replay ? [] : failures.slice(toShrink);
    if (others.length > 0) console.log(`\n${others.length} failures are in ${flags.out} at their full size.`);
    return failures.length > 0 ? 1 : 0;
  } finally {
    pool.close();
  }
}

Promise.resolve()
  .then(() => main(parseArgs({ options: FLAGS }).values))
  .catch((error) => {
    console.error(error instanceof UsageError || error.code?.startsWith('ERR_PARSE_ARGS') ? error.message : error);
    return 2;
  })
  .then((code) => (process.exitCode = code));
