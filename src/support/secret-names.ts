/** Which names hold a credential. It is the end of a name that says what a value is: `sessionType` is a type. */

const CREDENTIAL =
  /(authorization|cookie|token|secret|passw(or)?d|passphrase|pwd|credential|(api|private|secret|access|signing)key|signature|session|sessid|jwt|(^|-)auth)s?$/;
/** These say how a value is written or which copy it is, and not what it is. */
const NEUTRAL_END =
  /(-(value|id|key|hash|string|text|plain|data|header|base-?64|confirm(ation)?|again|old|new|v|sha|\d+))+$/;
const NO_CREDENTIAL =
  /^(access-control-|(has|is|needs|requires|allow|use|with|max|total|num)-)|(page|next|cursor|continuation|sync|input|output|prompt|completion)-tokens?$/;

/** A list such as `pin, -session`: more names, and with a minus, fewer. */
export const SECRET_NAMES_VARIABLE = 'HANDFAST_SECRET_NAMES';

const environment = (globalThis as { process?: { env?: Record<string, string | undefined> } }).process;

/** Whether a header, query value or field of this name holds a credential. */
export function isSecretName(name: string): boolean {
  const named = environment?.env?.[SECRET_NAMES_VARIABLE]?.toLowerCase().split(/[\s,]+/) ?? [];
  if (named.includes(`-${name.toLowerCase()}`)) return false;
  if (name !== '' && named.includes(name.toLowerCase())) return true;
  const words =
    name
      .slice(-200)
      .replace(/([a-z])([A-Z\d])/g, '$1-$2')
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? '';
  const forms = [words, words.replace(NEUTRAL_END, ''), words.replace(/-?(id|\d+)$/, '')].flatMap((form) => [
    form,
    form.replace(/-key/, 'key'),
  ]);
  return !NO_CREDENTIAL.test(words) && forms.some((form) => CREDENTIAL.test(form));
}
