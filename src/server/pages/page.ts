import type { PageContent } from '../../report/html/layout';
import type { Call, Route } from '../route';

/** What a browser gets for a GET. A `HandfastError` from it becomes an error page, with the status that the API gives. */
export interface Page {
  /** In Express's notation. The first page that matches answers. */
  path: string;
  about: Route['about'];
  render(call: Call): Promise<PageContent>;
}
