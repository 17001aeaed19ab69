const { AXES, plainest } = require('./axes');
const { judge } = require('./judge');
const { reachedFiles } = require('./project');
const { shrink, without } = require('./shrink');

const reached = (trial) => trial.statements.filter(({ file }) => reachedFiles(trial).includes(file));

/** Cuts a failure down to the fewest statements and entries, and the plainest setting, that still fail in that way. */
async function reduce(failure, subject) {
  const { aspect, consumer, ids } = failure.difference;
  const attempt = async (change) => {
    const trial = { ...failure.trial, ...change };
    const found = (await judge({ ...trial, statements: reached(trial) }, subject, consumer)).failure;
    if (found?.difference.aspect === aspect) failure = found;
    return failure === found;
  };

  async function fewerEntries() {
    for (const entry of failure.trial.entries) {
      const entries = failure.trial.entries.filter((other) => other !== entry);
      if (entries.length > 0) await attempt({ entries });
    }
    for (const file of reachedFiles(failure.trial).slice(1).reverse()) if (await attempt({ entries: [file] })) return;
  }

  async function plainerSetting() {
    for (const axis of Object.keys(AXES)) {
      const { setting } = failure.trial;
      const value = axis === 'format' && /require|commonjs/.test(consumer) ? 'cjs' : plainest(axis);
      if (setting[axis] !== value) await attempt({ setting: { ...setting, [axis]: value } });
    }
  }

  // Most faults lie in the very statement whose event differs, so that is tried alone first.
  const { statements } = failure.trial;
  const suspects = statements.filter(({ id }) => ids.includes(id));
  const isNeeded = (one) =>
    without(statements, [one]).filter((left) => suspects.includes(left)).length < suspects.length;
  if (suspects.length > 0) await attempt({ statements: statements.filter(isNeeded), entries: [suspects[0].file] });

  // A plain setting builds sooner, and may become possible only once statements have gone.
  await plainerSetting();
  for (let size = Infinity; reached(failure.trial).length < size;) {
    size = reached(failure.trial).length;
    await shrink(reached(failure.trial), (rest) => attempt({ statements: rest }));
    await fewerEntries();
    if (reached(failure.trial).length < size) await plainerSetting();
  }
  return failure;
}

module.exports = { reduce };
