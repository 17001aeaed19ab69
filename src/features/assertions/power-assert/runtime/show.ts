/* eslint @typescript-eslint/no-unused-vars: ["error", { "caughtErrors": "none" }] -- ES2015 has no bare catch */
/** A value on one short line. It calls none of the value's getters or methods, which might have effects. */
export function showValue(value: unknown, depth: number): string {
  const LONGEST_STRING = 80;
  const LONGEST_LIST = 60;
  if (typeof value === 'string') {
    return JSON.stringify(value.slice(0, LONGEST_STRING)) + (value.length > LONGEST_STRING ? '...' : '');
  }
  if (typeof value === 'bigint') return value + 'n';
  if (value === 0 && 1 / value < 0) return '-0';
  if (Object(value) !== value) return String(value);

  const own = (holder: unknown, key: string): unknown =>
    (Object.getOwnPropertyDescriptor(Object(holder), key) || {}).value;
  const nameOf = (named: unknown): string =>
    typeof own(named, 'name') === 'string' ? (own(named, 'name') as string) : '';
  if (typeof value === 'function') return '[Function' + (nameOf(value) && ' ' + nameOf(value)) + ']';

  // A built-in method refuses any other kind of object, from whichever realm.
  const attempt = (method: () => unknown): unknown => {
    try {
      return method();
    } catch (error) {
      return undefined;
    }
  };
  const kind = nameOf(own(Object.getPrototypeOf(value), 'constructor'));
  const time = attempt(() => Date.prototype.getTime.call(value)) as number | undefined;
  if (time !== undefined) return isNaN(time) ? 'Invalid Date' : new Date(time).toISOString();
  if (kind === 'RegExp') return RegExp.prototype.toString.call(value);
  if (/Error$/.test(kind)) return kind + '(' + showValue(own(value, 'message') || '', 0) + ')';

  const isList = Array.isArray(value) || (typeof ArrayBuffer === 'function' && ArrayBuffer.isView(value));
  const items: string[] = [];
  const add = (item: () => string): void => {
    if (items[items.length - 1] === '...') return;
    items.push(depth < 1 || items.join(', ').length > LONGEST_LIST ? '...' : item());
  };
  const inner = (item: unknown): string => showValue(item, depth - 1);
  attempt(() => Set.prototype.forEach.call(value, (item) => add(() => inner(item))));
  attempt(() => Map.prototype.forEach.call(value, (item, key) => add(() => inner(key) + ' => ' + inner(item))));
  Object.keys(value as object).forEach((key) =>
    add(() => {
      const property = Object.getOwnPropertyDescriptor(value, key) || {};
      const label = isList && /^\d+$/.test(key) ? '' : (/^[\w$]+$/.test(key) ? key : JSON.stringify(key)) + ': ';
      return label + ('value' in property ? inner(property.value) : '[getter]');
    }),
  );
  const prefix = kind === '' || kind === 'Object' || kind === 'Array' ? '' : kind + ' ';
  return prefix + (isList ? '[' + items.join(', ') + ']' : '{' + items.join(', ') + '}');
}
