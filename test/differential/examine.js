const { build } = require('./build');
const { Comparison, consumersOf } = require('./consumers');
const { lostDirective } = require('./directives');
const { emitReference, typeErrors } = require('./reference');

function refusal(trial, error) {
  const [invalid] = typeErrors(trial);
  const difference = invalid ? { aspect: 'invalid program', actual: invalid } : { aspect: 'build', actual: error };
  return { ids: [], expected: 'a build', consumer: 'none', ...difference };
}

/**
 * Builds a trial and holds it against `tsc`, under each consumer or under `only` that one.
 * Gives the build's warnings and the first difference, if there is one.
 */
async function examine(trial, subject, only) {
  const { files, warnings, error, whyRollup } = await build(trial, subject);
  if (!files) return { warnings, difference: refusal(trial, error) };
  const comparison = new Comparison(trial, emitReference(trial), files);
  const consumers = consumersOf(trial).filter((name, _, all) => !all.includes(only) || name === only);
  let shared;
  for (const consumer of consumers) {
    const difference = await comparison.differenceFor(consumer);
    if (difference?.isShared) shared = consumer;
    else if (difference) return { warnings, consumers, difference: { ...difference, consumer } };
  }
  const lost = lostDirective(trial, files);
  return { warnings, whyRollup, consumers, shared, difference: lost && { ...lost, consumer: 'none' } };
}

module.exports = { examine };
