/** What the kiosk shows on a shelf label, or null for a product that the shop does not have. */
exports.labelOf = async function labelOf({ url, apiKey }, id) {
  const response = await fetch(`${url}/products/${id}`, { headers: { 'X-API-Key': apiKey } });
  if (response.status === 404) return null;
  if (!response.ok) throw new Error(`The shop answered ${response.status}.`);
  const { name, price, currency } = await response.json();
  return `${name}: ${price.toFixed(2)} ${currency}`;
};
