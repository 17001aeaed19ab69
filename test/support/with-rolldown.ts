process.env.TEST_BUNDLER = 'rolldown';
