import { satisfies } from 'semver';
import { engines, version } from '../../package.json';
import { project } from '../support/project';

test.each(['18.20.0', '20.18.3', '20.19.0', '21.7.0', '22.11.0', '22.13.0', '23.11.0', '24.0.0', '26.1.0'])(
  'Node %s gets one line at start, unless "engines" allows it',
  async (node) => {
    const lib = project({ 'pretend.cjs': `Object.defineProperty(process.versions, 'node', { value: '${node}' });` });
    const { stdout, stderr, code } = await lib.run(['--version'], { NODE_OPTIONS: '-r ./pretend.cjs' });
    const line = `tsx-pack needs Node 20.19+, 22.13+ or 24 and later, and this is Node ${node}.\n`;
    expect(stderr).toBe(satisfies(node, engines.node) ? '' : line);
    expect([stdout, code]).toEqual(satisfies(node, '>=20') ? [`${version}\n`, 0] : ['', 1]);
  },
);
