import fs from 'node:fs';
import { parseAst } from 'rollup/parseAst';
import { childrenOf, listChildren } from '../../dist/base/children';

const RARE = `
  export default function () { return; }
  for (const { a = 1, ...rest } of list) if (a) await new (class { #b; static { delete this?.c; } })(...rest);
  let unset, named = function* inner([, second], ...more) { yield \`\${second++}\`; }, short = async (x) => /*#__PURE__*/ x?.();`;

test('the kinds of node that are spelt out have the children that their fields hold, in that order', () => {
  const real = fs.readFileSync(require.resolve('magic-string'), 'utf8');
  const stack = [parseAst(RARE), parseAst(real)];
  const differing = new Set();
  let count = 0;
  for (let node = stack.pop(); node; node = stack.pop(), count++) {
    const [quick, listed] = [childrenOf(node), listChildren(node)];
    if (quick.length !== listed.length || quick.some((child, at) => child !== listed[at])) differing.add(node.type);
    stack.push(...listed);
  }
  expect(count).toBeGreaterThan(5000);
  expect([...differing]).toEqual([]);
});
