// Builds real libraries with each tool.
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { inTurn, mapValues, run, runCold } = require('./measure');
const { heading, ratio, row, showFailures, target } = require('./report');
const { setUp } = require('./tools');

/** Of all the production files. */
function gzipOf({ cwd }) {
  const dist = path.join(cwd, 'dist');
  const files = fs.readdirSync(dist, { recursive: true }).filter((file) => /production.*\.js$/.test(file));
  return files.reduce((sum, file) => sum + gzipSync(fs.readFileSync(path.join(dist, file)), { level: 9 }).length, 0);
}

async function buildLibrary(name, { rounds, tools, onlyTargets }) {
  const copies = Object.fromEntries(tools.map((tool) => [tool, setUp(tool, name)]).filter(([, copy]) => copy.build));
  const measurements = mapValues(copies, (copy) => () => runCold(copy));
  if (copies.default) measurements.unchanged = () => run(copies.default.build, copies.default.cwd);
  const results = await inTurn(measurements, rounds);
  showFailures(results);
  for (const tool of Object.keys(copies).filter((one) => !results[one].failed)) {
    results[tool].gzip = gzipOf(copies[tool]);
    if (!onlyTargets) results[tool].megabytes = (await runCold(copies[tool], { memory: true })).megabytes;
  }

  const { tsdown, 'dts-cli': dts } = results;
  heading(name, 'seconds', '÷ tsdown', '÷ dts-cli', 'peak MB', 'gzip bytes');
  for (const [label, { seconds, megabytes, gzip }] of Object.entries(results)) {
    const ratios = [tsdown, dts].map((peer) => ratio(seconds, peer?.seconds));
    row(label, seconds?.toFixed(2) ?? 'fails', ...ratios, megabytes?.toFixed(0) ?? '', gzip || '');
  }
  for (const id of ['rolldown', 'oxc', 'unchanged']) target(id, name, 'seconds', results[id], tsdown);
  for (const id of ['default', 'classic']) target(id, name, 'seconds', results[id], dts);
  for (const id of ['oxc', 'rolldown']) target(`${id}Size`, name, 'gzip', results[id], results.default);
}

async function cold(settings) {
  for (const name of settings.libraries) await buildLibrary(name, settings);
}

module.exports = { cold };
