/** What is left of `items` without `removed`, and without all that needs them. An item is `{ id, needs?: id[] }`. */
function without(items, removed) {
  const gone = new Set(removed.map(({ id }) => id));
  const left = items.filter(({ id }) => !gone.has(id));
  const orphans = left.filter(({ needs = [] }) => needs.some((id) => gone.has(id)));
  return orphans.length > 0 ? without(left, orphans) : left;
}

/**
 * Removes ever smaller runs of items for as long as `await stillFails(rest)` holds.
 * No single item can be removed from the result, unless the `tries` ran out first.
 */
async function shrink(items, stillFails, { tries = 200 } = {}) {
  const passed = new Set();
  let size = Math.ceil(items.length / 2);
  while (size > 0) {
    const before = items.length;
    // From the end, as later items tend to need earlier ones.
    for (let end = items.length; end > 0; end = Math.min(end - size, items.length)) {
      const rest = without(items, items.slice(Math.max(0, end - size), end));
      const key = JSON.stringify(rest.map(({ id }) => id));
      if (passed.has(key)) continue;
      if (tries-- <= 0) return items;
      if (await stillFails(rest)) items = rest;
      else passed.add(key);
    }
    if (size > 1) size = Math.ceil(Math.min(size, items.length) / 2);
    else if (items.length === before) break;
  }
  return items;
}

module.exports = { shrink, without };
