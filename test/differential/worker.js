const { judge } = require('./judge');
const { reduce } = require('./reduce');

const TASKS = {
  judge: ({ trial, subject }) => judge(trial, subject),
  reduce: ({ failure, subject }) => reduce(failure, subject),
};

process.on('message', async ({ task, input }) => process.send(await TASKS[task](input)));
process.on('disconnect', () => process.exit());
