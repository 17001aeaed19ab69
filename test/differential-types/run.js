// Holds our declarations against `tsc`'s on generated programs.
//   node test/differential-types/run.js [--programs 200] [--seed 0] [--workers 2] [--tool <another checkout>]
// `--shrink` prints each failing program at its smallest, and `--keep <folder>` leaves the files of one there.
const { fork } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { shrink } = require('../differential/shrink');
const { generate, sourcesOf } = require('./generate');
const { tryProgram } = require('./program');

const { values: flags } = parseArgs({
  options: {
    programs: { type: 'string', default: '200' },
    seed: { type: 'string', default: '0' },
    workers: { type: 'string', default: String(os.availableParallelism()) },
    tool: { type: 'string', default: path.join(__dirname, '../..') },
    compiler: { type: 'string' },
    keep: { type: 'string' },
    shrink: { type: 'boolean' },
  },
});

async function smallest(program, tool, { variant }) {
  const only = { tool, compilers: [variant.split(',')[0]], modes: [variant.includes(',')] };
  const fails = async (items) => (await tryProgram({ ...program, items }, only)).results?.[0].differences.length > 0;
  const sources = sourcesOf({ ...program, items: await shrink(program.items, fails, { tries: 60 }) });
  return Object.entries(sources)
    .map(([file, text]) => `// ${file}\n${text}`)
    .join('');
}

/** A worker keeps TypeScript and the tool loaded, and tries the seeds that it is sent. */
function work() {
  const tool = require(path.resolve(flags.tool));
  process.on('message', async (seed) => {
    const program = generate(seed);
    const outcome = await tryProgram(program, {
      tool,
      compilers: flags.compiler && [flags.compiler],
      keep: flags.keep && path.resolve(flags.keep),
    });
    const failed = outcome.results?.find(({ differences }) => differences.length > 0);
    process.send({
      seed,
      ...outcome,
      shrunk: flags.shrink && failed ? await smallest(program, tool, failed) : undefined,
    });
  });
}

async function lead() {
  const tally = { started: 0, compared: 0, invalid: 0, questions: 0, refused: 0, differing: 0 };
  const report = ({ seed, invalid, results, questions, shrunk }) => {
    if (invalid) return void tally.invalid++;
    const failed = results.filter(({ differences }) => differences.length > 0);
    const refusal = results.find((one) => one.refusal)?.refusal;
    tally.compared++;
    tally.questions += questions;
    tally.refused += Number(Boolean(refusal));
    tally.differing += Number(failed.length > 0);
    if (refusal) console.log(`seed ${seed}: ${refusal}`);
    if (failed[0])
      console.log(
        `seed ${seed} (${failed.map((one) => one.variant).join('; ')}):\n  ${failed[0].differences[0]}\n${shrunk ?? ''}`,
      );
  };
  const worker = () =>
    new Promise((resolve, reject) => {
      const child = fork(__filename, process.argv.slice(2));
      // A program that `tsc` rejects does not count, and another takes its place.
      const next = () =>
        tally.started - tally.invalid < Number(flags.programs)
          ? child.send(Number(flags.seed) + tally.started++)
          : child.disconnect();
      child.on('message', (outcome) => (report(outcome), next()));
      child.on('exit', (code) => (code === 0 ? resolve() : reject(new Error(`A worker ended with ${code}.`))));
      next();
    });
  await Promise.all(Array.from({ length: Number(flags.workers) }, worker));
  console.log(
    `${tally.compared} programs and ${tally.questions} questions: ${tally.differing} programs differ, and ${tally.refused} were not rolled up. tsc rejected ${tally.invalid} more.`,
  );
  process.exitCode = tally.differing > 0 ? 1 : 0;
}

if (process.send) work();
else void lead();
