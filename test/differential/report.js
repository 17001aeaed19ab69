const fs = require('node:fs');
const path = require('node:path');
const { plainest } = require('./axes');
const { writeFiles } = require('./folder');
const { json, projectFiles } = require('./project');

/** Statements that only make a fault visible. */
const WITNESSES = ['effect', 'use', 'later use', 'mark of a directive'];

/** What differs, and in which construct. Failures of one kind often have one cause. */
function kindOf({ trial, difference: { aspect, ids, actual } }) {
  const construct = trial.statements.find(({ id, tags }) => ids.includes(id) && !WITNESSES.includes(tags[0]))?.tags[0];
  const words = () => actual.replace(/^\S+: |\d+|\n.*|"[^"]*"|src\/\S+/g, '').slice(0, 70);
  if (aspect === 'order') return 'order';
  return `${aspect}: ${construct ?? (ids.length === 0 || (ids.includes('load') && aspect === 'error') ? words() : actual.includes('hidden') ? 'hidden from import' : 'across modules')}`;
}

/** `[[key, count]]`, the most frequent first. */
function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

function summary(verdicts, seconds) {
  const failures = verdicts.flatMap(({ failure }) => failure ?? []);
  const excused = verdicts.filter((verdict) => verdict.excused.length > 0);
  const left = verdicts.filter(({ whyRollup }) => whyRollup?.length);
  const reasons = left.flatMap(({ whyRollup }) => whyRollup.map((reason) => reason.slice(0, 90)));
  const rows = (keys) => tally(keys).map(([key, count]) => `${String(count).padStart(7)}  ${key}`);
  return [
    `${verdicts.length} programs in ${Math.round(seconds)} s`,
    `${verdicts.length - excused.length - failures.length} the same as tsc`,
    `${excused.length} the same but for what was warned of or is in the manual`,
    ...rows(excused.flatMap((verdict) => verdict.excused)),
    ...(left.length > 0 ? [`${left.length} with an output that Rolldown left to Rollup`, ...rows(reasons)] : []),
    `${failures.length} failed`,
    ...rows(failures.map(kindOf)),
  ].join('\n');
}

function describeFailure({ trial, difference, warnings }) {
  const unusual = Object.entries(trial.setting).filter(([axis, value]) => value !== plainest(axis));
  const sources = Object.entries(projectFiles(trial)).filter(([file]) => /^src\/.*m\d/.test(file));
  return [
    `program ${trial.index} of seed ${trial.seed}: ${kindOf({ trial, difference })}`,
    `setting:  ${unusual.map((pair) => pair.join('=')).join(' ') || 'plain'}`,
    `consumer: ${difference.consumer}, of ${trial.entries.join(', then ')}`,
    `tsc:      ${difference.expected}`,
    `build:    ${difference.actual}`,
    ...warnings.map(({ where, problem }) => `warning:  ${where}: ${problem}`),
    ...sources.map(([file, text]) => `  // ${file}\n${text.trimEnd().replace(/^/gm, '  ')}`),
  ].join('\n');
}

/** Writes the failure as a project that tsx-pack builds as it is. Gives the text of its report. */
function writeFailure(failure, out, flags) {
  const folder = path.resolve(out, `${failure.trial.seed}-${failure.trial.index}`);
  const command = ['npm run differential --', '--replay', folder, ...flags].join(' ');
  const text = `${describeFailure(failure)}\nTo run it again: ${command}\n`;
  fs.rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, { ...projectFiles(failure.trial), 'trial.json': json(failure.trial), 'FAILURE.txt': text });
  return text;
}

module.exports = { kindOf, summary, writeFailure };
