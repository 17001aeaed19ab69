// What is known of the language's own functions. The lists are written out, as the output must not depend on the Node
// that builds it.

const oneOf = (names: string): RegExp => new RegExp(`^(?:${names.trim().split(/\s+/).join('|')})$`);

/** The globals whose functions bundlers and minifiers take to have no effect. */
export const BUILT_IN = oneOf(`
  Array ArrayBuffer BigInt Boolean DataView Date Intl JSON Map Math Number Object Promise Proxy Reflect RegExp Set
  SharedArrayBuffer String Symbol TextDecoder TextEncoder URL URLSearchParams WeakMap WeakRef WeakSet
  (?:Big)?(?:Int|Uint|Float)\\d+(?:Clamped)?Array (?:Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error
  (?:de|en)codeURI(?:Component)? (?:un)?escape isFinite isNaN parseFloat parseInt`);

/** Those of their functions that change their first argument. */
export const CHANGES_ARGUMENT = oneOf(`
  Object\\.(?:assign|definePropert(?:y|ies)|freeze|preventExtensions|seal|setPrototypeOf) Error\\.captureStackTrace
  Reflect\\.(?:defineProperty|deleteProperty|preventExtensions|set|setPrototypeOf)`);

/** Methods that change their object. */
export const CHANGES_OBJECT = oneOf(
  'push pop shift unshift splice sort reverse fill copyWithin add set delete clear next',
);

/** Methods that give a part of their object, or of what their callback returns. */
export const GIVES_PART = oneOf('at find findLast get pop shift reduce reduceRight valueOf deref');

/** Further methods that leave their object as it is. */
export const ONLY_READS = oneOf(`
  charAt charCodeAt codePointAt concat endsWith entries every exec filter findIndex findLastIndex flat flatMap forEach
  has hasOwnProperty includes indexOf isPrototypeOf join keys lastIndexOf localeCompare map match matchAll normalize
  padEnd padStart propertyIsEnumerable repeat replace replaceAll search slice some split startsWith subarray substr
  substring test to[A-Z]\\w* trim trimEnd trimStart values with getTime`);

/** The methods above that call a function which they are given. */
export const TAKES_CALLBACK = oneOf(
  'every filter find\\w* flatMap forEach map reduce reduceRight replace replaceAll some sort toSorted',
);

/** Functions of browsers and Node that are called for what they start or change, though they return something. */
export const STARTS_SOMETHING = oneOf(`
  set(?:Timeout|Interval|Immediate) request(?:AnimationFrame|IdleCallback) queueMicrotask fetch addEventListener
  appendChild insertBefore insertRule define register on once`);
