const line = (event) => (event ? `${event.id} ${event.aspect}: ${event.text}` : 'nothing more');
const explained = (event) => line(event) + (event?.note ? ` (${event.note})` : '');
const count = (events, wanted) => events.filter((event) => line(event) === line(wanted)).length;

/**
 * The first place where two runs part, or undefined. It is `{ aspect, ids, expected, actual }`, where the aspect is
 * `order`, `effect`, `value`, `error` or `names`, and `ids` are the statements that the two events came from.
 */
function firstDifference(expected, actual) {
  const longer = expected.length > actual.length ? expected : actual;
  const at = longer.findIndex((_, index) => line(expected[index]) !== line(actual[index]));
  if (at < 0) return undefined;
  const pair = [expected[at], actual[at]].filter(Boolean);
  // An event that the other side has too, only elsewhere, was merely moved.
  const changed = pair.filter((event) => count(expected, event) !== count(actual, event));
  const aspect = (changed.find((event) => event.aspect === 'error') ?? changed[0])?.aspect ?? 'order';
  const ids = [...new Set((changed.length > 0 ? changed : pair).map(({ id }) => id))];
  return { aspect, ids, expected: explained(expected[at]), actual: explained(actual[at]) };
}

const isSame = (a, b) => a.expected === b?.expected && a.actual === b.actual && a.consumer === b.consumer;

module.exports = { firstDifference, isSame };
