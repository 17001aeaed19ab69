const { beside, importFile, isChunk, registrationOf } = require('./scripts');

/** Node tells nobody when a package's binding changes, so its importers are told after each call into it. */
async function linkPackage(file, setter, loaded) {
  const all = await importFile(file);
  if (!loaded.has(file)) loaded.set(file, []);
  const setters = loaded.get(file);
  const telling = (call) => () => {
    const result = call();
    for (const one of setters) one?.(view());
    return result;
  };
  const view = () =>
    Object.fromEntries(
      Object.entries(all).map(([name, value]) => [name, typeof value === 'function' ? telling(value) : value]),
    );
  setters.push(setter);
  setter?.(view());
}

/** As in the language, a whole graph is linked before any of it runs. */
function linkSystem(file, loaded) {
  if (loaded.has(file)) return loaded.get(file);
  const record = { exports: {}, importers: [] };
  loaded.set(file, record);
  const [ids, declare] = registrationOf(file, 'System', (register) => ({ register }));
  const update = (name, value) => {
    Object.assign(record.exports, typeof name === 'string' ? { [name]: value } : name);
    for (const setter of record.importers) setter?.(record.exports);
    return value;
  };
  const lazily = async (id) => (
    await null,
    isChunk(id) ? system(beside(file, id), loaded) : importFile(beside(file, id))
  );
  const { setters = [], execute } = declare(update, { import: lazily });
  const steps = ids.map((id, at) => {
    if (!isChunk(id)) return () => linkPackage(beside(file, id), setters[at], loaded);
    const other = linkSystem(beside(file, id), loaded);
    other.importers.push(setters[at]);
    setters[at]?.(other.exports);
    return () => other.run();
  });
  record.run = async () => {
    if ('error' in record) throw record.error;
    try {
      for (const step of steps.splice(0)) await step();
    } catch (error) {
      throw (record.error = error);
    }
  };
  steps.push(execute);
  return record;
}

async function system(file, loaded) {
  const record = linkSystem(file, loaded);
  await record.run();
  return record.exports;
}

module.exports = { system };
