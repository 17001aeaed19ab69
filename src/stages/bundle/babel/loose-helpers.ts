export const LOOSE_HELPERS = '\0loose-helpers.js';

/**
 * Short forms of Babel's helpers, under Babel's names. They leave out its checks for code that would throw anyway.
 * Iteration stays exact: Babel's own loose mode takes a Set, a string or a generator for an array.
 * `wrapNativeSuper` also takes a real class, since Node writes `EventTarget`, `URL` and others in JavaScript.
 */
export const LOOSE_HELPERS_CODE = `function iteratorOf(items) {
  var at = 0;
  return typeof Symbol !== 'undefined' && items[Symbol.iterator]
    ? items[Symbol.iterator]()
    : { next: function () { return { done: !(at < items.length), value: items[at++] }; } };
}
export function toConsumableArray(items) {
  return Array.from ? Array.from(items) : [].slice.call(items);
}
export { toConsumableArray as toArray };
export function slicedToArray(items, count) {
  if (Array.isArray(items) || typeof Symbol === 'undefined') return items;
  for (var taken = [], iterator = items[Symbol.iterator](), step; count--; taken.push(step.value)) {
    if ((step = iterator.next()).done) return taken;
  }
  if (iterator.return) iterator.return();
  return taken;
}
export function createForOfIteratorHelper(items) {
  var iterator = iteratorOf(items), step;
  return {
    s: function () {},
    n: function () { return step = iterator.next(); },
    e: function (error) { throw error; },
    f: function () { if (step && !step.done && iterator.return) iterator.return(); }
  };
}
function assign(target) {
  for (var at = 1; at < arguments.length; at++) {
    for (var key in arguments[at]) if ({}.hasOwnProperty.call(arguments[at], key)) target[key] = arguments[at][key];
  }
  return target;
}
var _extends = Object.assign || assign;
export { _extends as extends };
export function inherits(child, parent) {
  child.prototype = Object.create(parent && parent.prototype, {
    constructor: { value: child, writable: true, configurable: true }
  });
  if (parent) Object.setPrototypeOf ? Object.setPrototypeOf(child, parent) : (child.__proto__ = parent);
}
export function wrapNativeSuper(parent) {
  if (!/^class\\b|\\[native code]/.test(Function.toString.call(parent))) return parent;
  function Wrapper() {
    var prototype = Object.getPrototypeOf(this);
    if (typeof Reflect !== 'undefined' && Reflect.construct && !Reflect.construct.sham) {
      return Reflect.construct(parent, arguments, prototype.constructor);
    }
    var made = new (Function.bind.apply(parent, [null].concat([].slice.call(arguments))))();
    Object.setPrototypeOf ? Object.setPrototypeOf(made, prototype) : (made.__proto__ = prototype);
    return made;
  }
  inherits(Wrapper, parent);
  return Wrapper;
}
function defineAll(target, members) {
  (members || []).forEach(function (member) {
    member.configurable = true;
    if ('value' in member) member.writable = true;
    Object.defineProperty(target, member.key, member);
  });
}
export function createClass(constructor, members, statics) {
  defineAll(constructor.prototype, members);
  defineAll(constructor, statics);
  return constructor;
}
`;

export const LOOSE_HELPER_NAMES = [
  'toConsumableArray',
  'toArray',
  'extends',
  'slicedToArray',
  'createForOfIteratorHelper',
  'createClass',
  'inherits',
  'wrapNativeSuper',
];
