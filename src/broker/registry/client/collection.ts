import { fixedUrl } from '../../client/addresses';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';

/** Every broker has these, so after a 404 the index is asked whether there is a broker at all. */
export async function fetchCollection(remote: Remote, name: 'pacticipants' | 'environments'): Promise<Resource> {
  try {
    return await remote.get(fixedUrl(remote.base, name));
  } catch (error) {
    unlessNotFound(error);
    await remote.index();
    throw error;
  }
}
