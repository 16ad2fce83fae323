import { fixedUrl } from '../addresses';
import { unlessNotFound } from '../client';
import type { Remote } from '../remote';
import type { Resource } from '../resource';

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
