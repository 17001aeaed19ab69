import type { Program } from 'estree';
import type MagicString from 'magic-string';
import { spanOf } from '../../../base/ast';
import { nameOf } from '../../../base/walk';
import { replaceImported } from '../interop/imported-uses';
import { Declined } from '../job/declined';
import type { ScannedModule } from '../scan/module';

// Rollup lets a module, such as a converted CommonJS one, say that any name it lacks is a property of one of its
// exports. Rolldown has no such thing, so here the importers read those properties themselves.

const NAMESPACE = '__syntheticNamespace';

function holderIn({ syntheticNamedExports: given }: ScannedModule): string {
  return typeof given === 'string' ? given : 'default';
}

/** What such a module gains: the namespace that `import * as` gives. It leaves a bundle that has no use for it. */
export function syntheticNamespace(module: ScannedModule, self: string): string {
  const holder = holderIn(module);
  const own = (module.exports ?? []).filter((name) => name !== '*' && (name !== holder || name === 'default'));
  const getters = own.map((name) => `get ${JSON.stringify(name)}() { return __self[${JSON.stringify(name)}]; }`);
  return `
import * as __self from ${JSON.stringify(self)};
export var ${NAMESPACE} = /*#__PURE__*/ (function (all, whole) {
  if (whole && typeof whole !== 'string' && !Array.isArray(whole))
    Object.keys(whole).forEach(function (name) {
      if (name !== 'default' && !(name in all))
        Object.defineProperty(all, name, { enumerable: true, get: function () { return whole[name]; } });
    });
  return all;
})({ __proto__: null, ${getters.join(', ')} }, __self[${JSON.stringify(holder)}]);`;
}

/** Rewrites a module's imports of names that their module does not declare. */
export function readSyntheticNames(text: MagicString, module: ScannedModule): void {
  const ast = module.ast as Program;
  for (const [{ kind, names, start, specifier }, target] of module.targets) {
    const isDeclared = (name: string): boolean => name !== '*' && Boolean(target.exports?.includes(name));
    if (!target.syntheticNamedExports || (kind !== 'star' && names.every(isDeclared))) continue;
    const node = ast.body.find((one) => spanOf(one).start === start);
    if (node?.type !== 'ImportDeclaration')
      throw new Declined(`a CommonJS module is ${kind === 'lazy' ? 'loaded by import()' : 'exported whole'}`);
    const whole = `__whole${start}`;
    const taken = [`${JSON.stringify(holderIn(target))} as ${whole}`];
    for (const one of node.specifiers) {
      const name = one.type === 'ImportSpecifier' ? nameOf(one.imported) : 'default';
      if (one.type === 'ImportNamespaceSpecifier') taken.push(`${NAMESPACE} as ${one.local.name}`);
      else if (isDeclared(name)) taken.push(`${JSON.stringify(name)} as ${one.local.name}`);
      else replaceImported(text, ast, one.local.name, `${whole}[${JSON.stringify(name)}]`);
    }
    text.update(start, spanOf(node).end, `import { ${taken.join(', ')} } from ${JSON.stringify(specifier)};`);
  }
}
