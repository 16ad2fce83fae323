module.exports = () => {
  // The official Pact tools, which the tests run as peers, report usage unless told not to.
  process.env.PACT_DO_NOT_TRACK = 'true';
  process.env.SCARF_ANALYTICS = 'false';
  // Tests talk only to loopback, and each of their many Node processes would read these certificates on starting.
  delete process.env.NODE_EXTRA_CA_CERTS;
};
