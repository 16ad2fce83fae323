const { limits, onBuild } = require('./projects');

/** @type {import('jest').Config} */
module.exports = { ...onBuild, ...limits, testMatch: ['<rootDir>/test/browser/*.test.ts'] };
