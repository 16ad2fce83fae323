import { decodeText } from '../../support/bytes';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { MAX_DOCUMENT_BYTES, tooLargeDocument } from './limits';
import { Place } from './place';
import { objectsIn, refOf } from './references';
import { isRemote, shownUrl, type Sources } from './sources';

const TIMEOUT_MS = 30_000;

/** Fetches each remote file that the document leads to. A failure counts only once something needs that file. */
export async function fetchRemoteFiles(sources: Sources): Promise<void> {
  const files = new Set([sources.root]);
  for (const file of files) {
    for (const { value } of objectsIn({ value: file.value, place: new Place(file) })) {
      const [address] = refOf(value)?.split('#') ?? [];
      if (!address || sources.namedBySelf(address, file) || !URL.canParse(address, file.url?.href)) continue;
      const url = new URL(address, file.url);
      if (isRemote(url) && !sources.has(url)) sources.add(url, await download(url));
      try {
        files.add(sources.open(address, file));
      } catch (error) {
        if (!(error instanceof HandfastError)) throw error;
      }
    }
  }
}

/** Resolves to a function that gives the text, or throws what went wrong. */
export async function download(url: URL): Promise<() => string> {
  const { default: axios } = await import('axios');
  try {
    const { data } = await axios.get<Buffer>(url.href, {
      responseType: 'arraybuffer',
      maxContentLength: MAX_DOCUMENT_BYTES,
      maxRedirects: 5,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return () => decodeText(data, shownUrl(url));
  } catch (error) {
    const cause = axios.isCancel(error) ? `no answer in ${TIMEOUT_MS / 1000} s` : messageOf(error);
    return () => {
      if (cause.startsWith('maxContentLength')) throw tooLargeDocument(shownUrl(url));
      throw codedError('unreadable-file', `Cannot fetch ${shownUrl(url)}: ${cause}.`);
    };
  }
}
