const { parentPort } = require('node:worker_threads');
const { drive } = require('./drive');

// Node 20 reports a CommonJS module that throws under `import` twice: to the importer, and as unhandled.
process.on('unhandledRejection', () => {});

parentPort.on('message', async ({ root, script }) => {
  const globals = new Set(Object.getOwnPropertyNames(globalThis));
  const reflected = new Set(Object.getOwnPropertyNames(Reflect));
  // With nothing left to wait for, a run that has not finished never will.
  const stuck = () => finish({ events: [{ id: 'load', aspect: 'error', text: 'never finishes' }], names: [] });
  const finish = (result) => {
    process.off('beforeExit', stuck);
    parentPort.ref();
    for (const name of Object.getOwnPropertyNames(globalThis))
      if (!globals.has(name)) Reflect.deleteProperty(globalThis, name);
    for (const name of Object.getOwnPropertyNames(Reflect)) if (!reflected.has(name)) delete Reflect[name];
    parentPort.postMessage(result);
  };
  process.once('beforeExit', stuck);
  parentPort.unref();
  finish(await drive(root, script));
});
