import { stageLibrary } from '../../bench/libraries';
import { project } from './project';

export { LIBRARY_NAMES } from '../../bench/libraries';

/** immer, query-core or rxjs, from the sources in its npm package, ready to build. */
export function realLibrary(name) {
  const lib = project({}, { folder: name });
  stageLibrary(name, lib.root);
  return lib;
}
