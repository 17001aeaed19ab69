const { addRandomCode } = require('./expressions');
const { ASYNC, DECORATORS, JAVASCRIPT, TYPESCRIPT } = require('./language');
const { addSpecial } = require('./special');
const { addThrow } = require('./throws');

const DIRECTIVES = ['use client', 'use client', 'use server', 'use cache', 'use dom'];

function addFrom(table, random, module) {
  const [kind, text] = random.pick(Object.entries(table));
  // Some use fixed names, so a second one goes into a function.
  const isAtTop = !module.has.has(kind) && random.chance(0.5);
  module.has.add(kind);
  const tags = [kind, ...(module.isTyped ? [] : [`${kind} in JavaScript`])];
  if (isAtTop) module.add([...tags, `${kind}, at the top`], text);
  else module.add(tags, `later(() => { ${text} });`);
}

const WRITERS = {
  javascript: (random, module) => addFrom(JAVASCRIPT, random, module),
  typescript: (random, module) => module.isTyped && addFrom(TYPESCRIPT, random, module),
  decorators: (random, module, setting) => module.isTyped && addFrom(DECORATORS[setting.decorators], random, module),
  async(random, module) {
    const [kind, text] = random.pick(Object.entries(ASYNC));
    module.add(kind, `later(async () => { ${text} });`);
  },
  throws: addThrow,
  random: addRandomCode,
  special: addSpecial,
};
const WEIGHTS = { javascript: 8, typescript: 2, decorators: 1, async: 2, throws: 3, random: 3, special: 3 };

/** Gives a module what it does besides importing and exporting. */
function addBody(random, module, setting, canAwait) {
  if (!module.isCommonJs && random.chance(0.12)) {
    const directive = random.pick(DIRECTIVES);
    const { id } = module.add('directive', `'${directive}';`, { place: module.directives });
    // The mark tells which built file holds this module.
    module.add('mark of a directive', `trace('needs ${directive}');`, { needs: [id] });
  }
  // A CommonJS file is sloppy unless it says otherwise.
  if (!module.hasModuleSyntax && random.chance(0.8))
    module.add('use strict', `'use strict';`, { place: module.directives });
  // Modules without effects are the ones that a bundler moves and drops.
  if (random.chance(0.15)) return;
  module.add('effect', `trace('${module.file}');`);
  if (canAwait && !module.isCommonJs && random.chance(0.35))
    module.add('top-level await', `await null; trace('awaited');`);
  random.times(0, 2, () => WRITERS[random.weighted(WEIGHTS)](random, module, setting));
}

module.exports = { addBody };
