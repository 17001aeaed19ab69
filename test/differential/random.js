const { createHash } = require('node:crypto');

/** A source of choices that depends on nothing but `seed`, which is any list of strings and numbers. */
function createRandom(...seed) {
  let drawn = 0;
  /** From 0 up to, but not including, 1. */
  const next = () =>
    createHash('sha256')
      .update(JSON.stringify([seed, drawn++]))
      .digest()
      .readUInt32BE() /
    2 ** 32;
  /** Both ends are included. */
  const int = (least, most) => least + Math.floor(next() * (most - least + 1));
  return {
    int,
    chance: (probability) => next() < probability,
    pick: (list) => list[int(0, list.length - 1)],
    /** One key of `{ key: weight }`. */
    weighted(weights) {
      const entries = Object.entries(weights);
      let left = next() * entries.reduce((sum, [, weight]) => sum + weight, 0);
      return entries.find(([, weight]) => (left -= weight) < 0)[0];
    },
    shuffle: (list) =>
      list
        .map((item) => [next(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
    /** Calls `make` between `least` and `most` times, and gives the results. */
    times: (least, most, make) => Array.from({ length: int(least, most) }, (_, index) => make(index)),
  };
}

module.exports = { createRandom };
