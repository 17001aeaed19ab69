// Times processes, and samples the memory of whole process trees.
const { execFileSync, spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Megabytes resident in a process and all its descendants. */
function treeMemory(root) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const below = (pid) =>
    rows.filter(([, parent]) => parent === pid).reduce((sum, [child, , size]) => sum + size + below(child), 0);
  return ((rows.find(([pid]) => pid === root)?.[2] ?? 0) + below(root)) / 1024;
}

function start([program, ...args], cwd) {
  const child = spawn(program, args, { cwd, stdio: ['pipe', 'pipe', 'pipe'] });
  child.output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (child.output += text));
  child.closed = new Promise((resolve) => child.on('close', resolve));
  return child;
}

/** Seconds and, on request, peak megabytes. Sampling takes time, so a run measures one or the other. */
async function run(command, cwd, { memory = false } = {}) {
  const began = performance.now();
  const child = start(command, cwd);
  let peak = 0;
  const sampler = memory && setInterval(() => (peak = Math.max(peak, treeMemory(child.pid))), 15);
  const code = await child.closed;
  clearInterval(sampler);
  if (code !== 0) return { failed: true, output: child.output };
  return { seconds: (performance.now() - began) / 1000, megabytes: peak };
}

function runCold({ build, cwd }, settings) {
  for (const folder of ['dist', 'node_modules/.cache'])
    fs.rmSync(path.join(cwd, folder), { recursive: true, force: true });
  return run(build, cwd, settings);
}

/** Runs each of the named measurements in turn, `rounds` times, and gives the median seconds of each that works. */
async function inTurn(measurements, rounds) {
  const results = mapValues(measurements, () => []);
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(measurements)) {
      if (!results[name].some((result) => result.failed)) results[name].push(await measure());
    }
  }
  const summary = (runs) => runs.find((one) => one.failed) ?? { seconds: median(runs.map((one) => one.seconds)) };
  return mapValues(results, summary);
}

module.exports = { inTurn, mapValues, median, run, runCold, start, treeMemory };
