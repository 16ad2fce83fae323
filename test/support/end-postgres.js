module.exports = () => globalThis.postgres.end();
