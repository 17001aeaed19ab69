import { createHash } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { exec } from './project';

/** Packs every file of a fixture, as a registry would hold it, and gives the tarball's path. */
export async function tarballOf({ root }) {
  await exec('tar', ['czf', 'release.tgz', path.basename(root)], { cwd: path.dirname(root) });
  return path.join(root, '../release.tgz');
}

/** A registry on this machine that has these fixtures. The last of each name is its `latest`. */
export async function mockRegistry(releases = []) {
  const routes = new Map();
  const requests = [];
  const server = http.createServer(({ url }, response) => {
    const route = decodeURIComponent(url);
    requests.push(route);
    const body = routes.get(route);
    const isJson = !Buffer.isBuffer(body);
    response.writeHead(body ? 200 : 404, { 'content-type': isJson ? 'application/json' : 'application/octet-stream' });
    response.end(isJson ? JSON.stringify(body ?? { error: 'Not found' }) : body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  for (const release of releases) {
    const manifest = JSON.parse(release.read('package.json'));
    const { name, version } = manifest;
    const bytes = fs.readFileSync(await tarballOf(release));
    const route = `/${name}/-/${name.replace(/.*\//, '')}-${version}.tgz`;
    const dist = {
      tarball: url + route,
      shasum: createHash('sha1').update(bytes).digest('hex'),
      integrity: `sha512-${createHash('sha512').update(bytes).digest('base64')}`,
    };
    const { versions, time } = routes.get(`/${name}`) ?? {};
    routes.set(route, bytes).set(`/${name}`, {
      name,
      'dist-tags': { latest: version },
      versions: { ...versions, [version]: { ...manifest, dist } },
      time: { ...time, [version]: '2020-01-01T00:00:00.000Z' },
    });
  }
  const close = () => new Promise((resolve) => (server.close(resolve), server.closeAllConnections()));
  return { url, requests, close };
}
