import type { PageContent } from '../../../support/html/layout';
import type { Call, Route } from '../route';

export interface Rendered extends PageContent {
  /** 200 unless it is given. */
  status?: number;
}

/** What a browser gets for a GET. A `HandfastError` from it becomes an error page, with the status that the API gives. */
export interface Page {
  /** In Express's notation. The first page that matches answers. */
  path: string;
  about: Route['about'];
  render(call: Call): Promise<Rendered>;
}
