const { limits, onSource } = require('./projects');

/** @type {import('jest').Config} */
module.exports = { ...onSource, ...limits, testMatch: ['<rootDir>/test/oracle/**/*.test.ts'] };
