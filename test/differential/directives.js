const acorn = require('acorn');

function directivesOf(code) {
  const { body } = acorn.parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  return body.flatMap(({ directive }) => directive ?? []);
}

/** Running cannot show a module's directive. Each such module leaves a mark, and a file with the mark has to start with it. */
function lostDirective({ statements }, files) {
  for (const mark of statements.filter(({ tags }) => tags.includes('mark of a directive'))) {
    const { id, text } = statements.find((one) => one.id === mark.needs[0]);
    const directive = text.slice(1, -2);
    const isMarked = (code) => new RegExp(`\\b${mark.id}\\b.{1,4}needs ${directive}`).test(code);
    const lost = Object.keys(files).find(
      (file) => isMarked(files[file]) && !directivesOf(files[file]).includes(directive),
    );
    if (lost)
      return {
        aspect: 'directive',
        ids: [id, mark.id],
        expected: `'${directive}' at the top`,
        actual: `${lost} lacks it`,
      };
  }
  return undefined;
}

module.exports = { lostDirective };
