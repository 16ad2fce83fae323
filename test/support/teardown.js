module.exports = () => globalThis.endPostgres();
