// The API that all workloads share: products in ten kinds, each kind with a schema of its own.
const KINDS = 10;

exports.KINDS = KINDS;

exports.product = (id) => ({
  id,
  name: `Product ${id}`,
  price: 9.5,
  currency: 'EUR',
  tags: ['kitchen'],
  [`detail${id % KINDS}`]: true,
});

/** The ids of a consumer version's interactions. All versions have the first `shared` in common. */
exports.idsOf = (count, version = 0, shared = count) =>
  Array.from({ length: count }, (_, index) => (index < shared ? index : index + version * count));

/** Every other request has a header with a matcher. */
exports.headersOf = (id, regex) => (id % 2 === 0 ? { Authorization: regex('Bearer .+', 'Bearer example') } : {});

exports.getJson = (url) =>
  new Promise((resolve, reject) => {
    require('node:http')
      .get(url, { headers: { Authorization: 'Bearer test' } }, (response) =>
        require('node:stream/consumers').json(response).then(resolve, reject),
      )
      .on('error', reject);
  });
