import { follow } from './follow';
import { parsePage, TOUR } from './pages';

test('a reader gets from empty folders to a release, and to a no for a breaking change', async () => {
  expect(TOUR.blocks.at(-1).code).toContain('No: shop 2 to production');
  await follow(TOUR.blocks);
});

test.each([
  ['a command that fails', '~~~sh\nfalse\ntrue\n~~~', 'ended with 1, not 0'],
  ['a failure that does not come', '~~~sh\ntrue # exits 1\n~~~', 'ended with 0, not 1'],
  ['other output', '~~~sh\necho Yes: web.\n~~~\n~~~text\nNo: ….\n~~~', 'bad.md:4 is not what was printed'],
  ['a file without a name', '~~~js\nexport {};\n~~~', 'bad.md:1 is no file'],
])('a page with %s is refused', (_, text, complaint) =>
  expect(follow(parsePage('bad.md', text).blocks)).rejects.toThrow(complaint),
);
