import { command as build } from '../../dist/cli/commands/build';
import { command as watch } from '../../dist/cli/commands/watch';
import { commandHelp } from '../../dist/cli/print/help';
import { optionSpecs } from '../../dist/stages/project/options';
import { parseFlags } from '../../dist/stages/project/options/flags';
import { OPTION_GROUPS } from '../../dist/stages/project/options/groups';
import { optionsPage } from '../../scripts/options-page';

const flagsOf = ({ flags }) => Object.keys(flags).filter((name) => flags[name].flag);
const page = optionsPage('<!-- prettier-ignore-start -->\n<!-- prettier-ignore-end -->');

test('each option is in one group', () => {
  expect(Object.values(OPTION_GROUPS).flat().sort()).toEqual(Object.keys(build.flags).sort());
});

test('the help lists each flag once, the common ones first, and the page has the same groups', () => {
  const help = commandHelp('build', 'Build', build);
  const listed = [...help.matchAll(/^ {4}(?:-\w, )?--(?:\[no-\])?(\w+)/gm)].map(([, name]) => name);
  expect(listed.slice(0, 3)).toEqual(['entry', 'format', 'target']);
  expect(listed.sort()).toEqual(flagsOf(build).sort());
  expect(help.match(/(?<=^ {2})\S.*/gm).slice(2, -1)).toEqual(page.match(/(?<=^### ).*/gm));
});

test('the page gives a default for each option, as a value or in words', () => {
  const defaults = [...page.matchAll(/^\| `(\w+)`[^|]*\|([^|]*)\|/gm)];
  expect(defaults).toHaveLength(Object.keys(optionSpecs).length);
  expect(defaults.filter(([, , text]) => text.trim() === '').map(([, name]) => name)).toEqual([]);
  expect(Object.values(optionSpecs).filter((spec) => spec.default !== undefined && spec.unset)).toEqual([]);
});

test('watch names the flags of build that it does not take, and says what to do for each', () => {
  const lacking = flagsOf(build).filter((name) => !flagsOf(watch).includes(name));
  expect(watch.about.match(/(?<=--)\w+/g)).toEqual(lacking);
  for (const name of lacking) {
    const remedy = expect.stringMatching(/tsx-pack (watch|check|build)/);
    expect(() => parseFlags([`--${name}`], watch)).toThrow(expect.objectContaining({ remedy }));
  }
});
