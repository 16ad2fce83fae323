/* global document, getComputedStyle, innerWidth */
// Runs in the page, and gives what is wrong with it.
(() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const luminance = (colour) => {
    const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    const [red, green, blue] = colour.match(/[\d.]+/g).map((value) => linear(value / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  };
  const groundOf = (element) => {
    const { backgroundColor } = getComputedStyle(element);
    return backgroundColor === 'rgba(0, 0, 0, 0)' ? groundOf(element.parentElement) : backgroundColor;
  };
  const contrastOf = (element) => {
    const { color, fill } = getComputedStyle(element);
    const shape = element.matches('svg text') && element.previousElementSibling;
    const pair = (shape ? [fill, getComputedStyle(shape).fill] : [color, groundOf(element)]).map(luminance);
    return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
  };
  const hasText = ({ childNodes }) => [...childNodes].some((node) => node.nodeType === 3 && node.data.trim() !== '');
  const faults = {
    'markup from a user': all('script, [onerror], img[src=x], [style]'),
    'a link that is not http': all('a').filter((link) => !/^(https?:|#)/.test(link.getAttribute('href'))),
    'a field without a label': all('input:not([type=hidden]), select').filter(
      (field) => !field.labels.length && !field.ariaLabel,
    ),
    'a table without headers': all('table').filter((table) => !table.querySelector('th')),
    'a broken image': all('img').filter((image) => image.naturalWidth === 0 || !image.alt),
    'low contrast': all('body :not(title, option)').filter((element) => hasText(element) && contrastOf(element) < 4.5),
    'not one main heading': all('h1').length === 1 ? [] : [document.body],
    'wider than the screen': document.documentElement.scrollWidth > innerWidth ? [document.body] : [],
  };
  return Object.entries(faults).flatMap(([fault, found]) =>
    found.map(({ outerHTML }) => `${fault}: ${outerHTML.slice(0, 120)}`),
  );
})();
