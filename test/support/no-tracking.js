// The official Pact tools, which the tests run as peers, report usage unless told not to.
module.exports = () => {
  process.env.PACT_DO_NOT_TRACK = 'true';
  process.env.SCARF_ANALYTICS = 'false';
};
