/** @type {import('jest').Config} */
module.exports = { transform: {} };
