// The statements that declare something. Each gets a `tag` of its own, by which a consumer can tell it from any other.
// `type(...hidden)` gives some type, `inner()` a name for an inner scope, and `base(meaning)` something to extend.

const TYPE = ['type', 'shape'];

const DECLARATIONS = {
  interface: ({ name, tag, type }) => ({
    text: `interface ${name} { tag: ${tag}; of: ${type()} }`,
    is: [...TYPE, 'interface'],
    mayBeDefault: true,
  }),
  extending: ({ name, id, type, base }) => ({
    text: `interface ${name} ${base('shape')} { own${id}: ${type()} }`,
    is: TYPE,
  }),
  alias: ({ name, tag, type }) => ({ text: `type ${name} = { tag: ${tag}; of: ${type()} };`, is: TYPE }),
  generic({ name, tag, type, inner }) {
    const parameter = inner();
    return {
      text: `type ${name}<${parameter} = ${tag}> = { tag: ${parameter}; of: ${type(parameter)} };`,
      is: ['type'],
    };
  },
  mapped({ name, type, inner }) {
    const key = inner();
    return { text: `type ${name} = { [${key} in 'of']: ${type(key)} };`, is: ['type'] };
  },
  inferring({ name, tag, type, inner }) {
    const found = inner();
    return {
      text: `type ${name} = ${tag} extends infer ${found} ? { tag: ${found}; of: ${type(found)} } : never;`,
      is: ['type'],
    };
  },
  class: ({ name, id, tag, type, base, random }) => ({
    text: `class ${name} ${base('class')} { ${random.pick(['', 'private ', 'protected '])}own${id} = ${tag} as const; of${id}!: ${type()}; static made${id} = ${tag} as const; }`,
    is: [...TYPE, 'value', 'class'],
    mayBeDefault: true,
  }),
  function({ name, type, inner }) {
    const [parameter, argument] = [inner(), inner()];
    return {
      text: `function ${name}<${parameter}>(${argument}?: ${parameter}): ${type(parameter, argument)} { return null as never; }`,
      is: ['value'],
      mayBeDefault: true,
    };
  },
  assertion({ name, random }) {
    const argument = random.pick(['type', 'module', 'value']);
    return { text: `function ${name}(${argument}: unknown): asserts ${argument} is string {}`, is: ['value'] };
  },
  constant: ({ name, tag, type }) => ({
    text: `const ${name} = null as unknown as { tag: ${tag}; of: ${type()} };`,
    is: ['value'],
  }),
  companion: ({ name, tag, type, prefix }) => ({
    text: `type ${name} = { tag: ${tag} };\n${prefix}const ${name} = null as unknown as { of: ${type()} };`,
    is: [...TYPE, 'value'],
  }),
  symbol: ({ name, id, tag }) => ({
    text: `interface ${name} { [key${id}]: ${tag}; tag: ${tag} }\ndeclare const key${id}: unique symbol;`,
    is: TYPE,
  }),
  enum: ({ name, tag, random }) => ({
    text: `${random.pick(['', 'const '])}enum ${name} { A = ${tag}, B = 'b' }`,
    is: ['type'],
    members: { A: ['type'] },
  }),
  namespace({ name, id, tag, type, base, inner }) {
    const member = inner();
    return {
      text: `namespace ${name} { export interface ${member} ${base('shape', member)} { own${id}: ${type(member)} } export const tag = ${tag}; }`,
      is: ['value'],
      members: { [member]: TYPE },
    };
  },
  dotted: ({ name, tag, type }) => ({
    text: `namespace ${name}.deep { export const tag = ${tag}; export type Of = ${type()}; }`,
    is: ['value'],
  }),
};

module.exports = { DECLARATIONS };
