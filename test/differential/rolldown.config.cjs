module.exports = { bundler: 'rolldown' };
