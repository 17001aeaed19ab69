const fs = require('node:fs');
const path = require('node:path');
const { isSame } = require('./compare');
const { examine } = require('./examine');
const { EXCUSES } = require('./excuses');
const { reachedFiles, statementAt } = require('./project');
const { without } = require('./shrink');

const manuals = new Map();

function manualOf(tool) {
  if (!manuals.has(tool)) {
    const pages = ['bundling.md', 'rewrites.md', 'compilers.md'].map((page) => path.join(tool, 'docs', page));
    const text = pages.filter(fs.existsSync).map((page) => fs.readFileSync(page, 'utf8'));
    manuals.set(tool, text.join(' ').replace(/\s+/g, ' '));
  }
  return manuals.get(tool);
}

/** Each excuse that could apply, with the statements that it covers. The one nearest to the difference comes first. */
function excusesFor(trial, { warnings, difference }, tool) {
  const files = reachedFiles(trial);
  const statements = trial.statements.filter(({ file }) => files.includes(file));
  const covered = ({ tags, warning, manual, when, covers = (_, statement) => [statement] }) => {
    if (when && !when({ ...trial.setting, ...difference, statements })) return [];
    const fits = (statement) => statement && (!tags || statement.tags.some((tag) => tags.includes(tag)));
    if (manual) return manual.test(manualOf(tool)) ? statements.filter(fits) : [];
    return warnings
      .filter(({ problem, where }) => warning.test(problem) && fits(statementAt(trial, where)))
      .flatMap((one) => covers(one, statementAt(trial, one.where), statements));
  };
  const isNear = (excuse) => excuse.statements.some(({ id }) => difference.ids.includes(id));
  return Object.entries(EXCUSES)
    .map(([kind, excuse]) => ({ kind, statements: covered(excuse) }))
    .filter((excuse) => excuse.statements.length > 0)
    .sort((a, b) => isNear(b) - isNear(a));
}

/**
 * Gives `{ excused, failure? }`. An excuse waves nothing through: its statements are taken out, and the rest of the
 * program is built and compared again. So it hides no difference that has another cause.
 */
async function judge(trial, subject, consumer) {
  const excused = [];
  let outcome = await examine(trial, subject, consumer);
  while (outcome.difference) {
    const { difference, warnings } = outcome;
    const [excuse] = difference.aspect === 'invalid program' ? [] : excusesFor(trial, outcome, subject.tool);
    if (!excuse) return { excused: [], failure: { trial, difference, warnings } };
    trial = { ...trial, statements: without(trial.statements, excuse.statements) };
    outcome = await examine(trial, subject, consumer);
    if (!isSame(difference, outcome.difference)) excused.push(excuse.kind);
  }
  if (outcome.shared) excused.push(`${outcome.shared} does the same to the output of tsc`);
  return { excused: [...new Set(excused)], consumers: outcome.consumers, whyRollup: outcome.whyRollup };
}

module.exports = { judge };
