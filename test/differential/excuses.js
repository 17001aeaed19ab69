/**
 * The differences that the product owns up to. Each concerns the statements with one of its `tags`, and holds
 * - where the build has a `warning` of those words at the very line of such a statement, or
 * - where the `manual` of the tsx-pack on trial has those words.
 * `when` narrows it to the trials in which the difference can arise.
 */
const EXCUSES = {
  'names of functions': { tags: ['function name'], manual: /functions of the same name/ },
  'pure marks on foreign calls': {
    tags: ['export made by a foreign function'],
    manual: /calls that initialise a top-level value/,
    when: ({ consumer }) => consumer === 'esbuild' || consumer === 'webpack',
  },
};

module.exports = { EXCUSES };
