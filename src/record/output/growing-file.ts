/**
 * A pact file that tests write by themselves, from any number of workers. It is a whole pact after each test.
 * A small one is written anew each time. A large one is changed in place, so that the time stays linear.
 */
import { dirname, join } from 'node:path';
import { declaredSpecification, recordingNoteOf, withRecordingNote } from '../../core/pact/metadata';
import { STATE_KEYS } from '../../core/pact/model';
import { readPactLazily } from '../../core/pact/read';
import { countSchemas } from '../../core/pact/schema-coverage';
import {
  commonSpecification,
  layOut,
  writeInteraction,
  writePact,
  type RecordedInteraction,
  type Specification,
} from '../../core/pact/write';
import { decodeText } from '../../support/bytes';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { withLock } from '../../support/files/lock';
import { canonicalJson, compareText, isObject, parseJson, stringifyJson, type JsonObject } from '../../support/json';
import { realProcess } from '../../support/real-process';
import { printable } from '../../support/text';
import type { PactFile, Parties } from '../plan';
import { runnerId } from './not-recording-notice';
import { fileNameOf } from './options';

const fs = realProcess.getBuiltinModule('node:fs');

const SMALL_BYTES = 32 * 1024;
const COMMA = Buffer.from(',');
const BEFORE_ENTRY = '\n    ';

interface Entry {
  written: JsonObject;
  bytes: Buffer;
  /** Where it starts in the file, if the file is laid out as here. */
  at?: number;
}

const files = new Map<string, GrowingFile>();

export function addToPactFile(parties: Parties, interaction: RecordedInteraction, wanted: PactFile): void {
  const path = join(wanted.dir, fileNameOf(parties));
  const file = files.get(path) ?? new GrowingFile(path, { consumer: parties.consumer, provider: parties.provider });
  files.set(path, file);
  try {
    file.whileLocked(() => file.add(interaction, wanted));
  } catch (error) {
    if (error instanceof HandfastError) throw error;
    throw codedError('unwritable-file', `Cannot write ${path}: ${messageOf(error)}.`);
  }
}

class GrowingFile {
  private entries = new Map<string, Entry>();
  private spec: Specification = 2;
  /** The pact without its interactions. */
  private frame: JsonObject = {};
  /** The file as this process last saw it. A new `id` means that someone has replaced it. */
  private seen = { id: '', size: 0, modified: 0n };
  /** What follows the last interaction. Undefined if the file cannot be changed in place. */
  private tail: Buffer | undefined;
  private readonly provenHere = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly parties: Parties,
  ) {}

  whileLocked(work: () => void): void {
    fs.mkdirSync(dirname(this.path), { recursive: true });
    withLock(`${this.path}.lock`, () => {
      try {
        this.catchUp();
        work();
      } catch (error) {
        this.seen.id = '';
        throw error;
      }
    });
  }

  add(interaction: RecordedInteraction, { spec: asked, overwrites }: PactFile): void {
    // Beside other workers, what is in the file may be theirs.
    if (overwrites && runnerId() === undefined && isFirstTime('overwritten', this.path)) this.forget();
    const [one] = this.entries.values();
    const asAsked = writeInteraction(interaction, asked);
    const spec = commonSpecification([asked, this.spec], [asAsked, one?.written ?? asAsked]);
    const entry = entryOf(spec === asked ? asAsked : writeInteraction(interaction, spec));
    const hasNewSpec = spec !== this.spec;
    if (hasNewSpec) this.convertTo(spec);

    const key = keyOf(entry.written);
    const old = this.entries.get(key);
    const isKnown = old?.bytes.equals(entry.bytes);
    if (old && !isKnown && this.provenHere.has(key)) this.warnOfLoss(interaction.description);
    this.provenHere.add(key);
    const losesSchemas = spec < 4 && countSchemas([interaction.comments]).schemas > 0;
    const hasNewNote = (!isKnown || losesSchemas) && this.renewNote(losesSchemas);
    if (isKnown && !hasNewSpec && !hasNewNote) return;

    this.entries.set(key, entry);
    if (hasNewSpec || hasNewNote || this.tail === undefined || this.seen.size < SMALL_BYTES) this.rewrite();
    else this.append(entry, old, this.tail);
  }

  private forget(): void {
    [this.entries, this.spec, this.frame, this.tail] = [new Map<string, Entry>(), 2, {}, undefined];
  }

  /** Reads what others have written since this process last looked. */
  private catchUp(): void {
    const { id, size, modified } = this.seen;
    const now = this.look();
    if (now.id === id && now.size === size && now.modified === modified && id !== '') return;
    if (now.id === id && now.size > size && this.tail && this.readAppended(size - this.tail.length, this.tail)) return;
    this.forget();
    if (now.size > 0) this.readAll();
  }

  private look(): GrowingFile['seen'] {
    const stats = fs.statSync(this.path, { bigint: true, throwIfNoEntry: false });
    const id = stats ? `${stats.ino} ${stats.birthtimeNs}` : '';
    return (this.seen = { id, size: Number(stats?.size ?? 0), modified: stats?.mtimeNs ?? 0n });
  }

  private readAll(): void {
    const bytes = fs.readFileSync(this.path);
    const json = parseJson(decodeText(bytes, this.path), this.path);
    const { consumer, provider } = readPactLazily(json, this.path);
    if (consumer !== this.parties.consumer || provider !== this.parties.provider || !isObject(json)) {
      const cause = `${this.path} holds the pact of ${consumer} with ${provider}, and not that of this test.`;
      throw codedError('file-name-clash', `${cause} Rename an application, or give this test another dir.`);
    }
    const { interactions, messages, ...frame } = json;
    const declared = Number(/\d/.exec(stringifyJson(declaredSpecification(json) ?? 2))?.[0]);
    [this.frame, this.spec] = [frame, declared === 3 || declared === 4 ? declared : 2];
    const list = [interactions ?? [], messages ?? []].flat().filter((one) => isObject(one));
    const end = this.locate(list, bytes, 0);
    const { tail } = this.layout();
    if (end !== undefined && list.length > 0 && bytes.subarray(end).equals(tail)) this.tail = tail;
  }

  private readAppended(start: number, tail: Buffer): boolean {
    const bytes = Buffer.alloc(this.seen.size - start);
    const file = fs.openSync(this.path, 'r');
    try {
      fs.readSync(file, bytes, 0, bytes.length, start);
      const text = bytes.toString('utf8', 0, bytes.length - tail.length).replace(/^[\s,]*/, '');
      const list = [parseJson(`[${text}]`, this.path)].flat().filter((one) => isObject(one));
      const end = this.locate(list, bytes, start);
      return end !== undefined && bytes.subarray(end).equals(tail);
    } catch {
      // Something else has changed the file, which is then read whole.
      return false;
    } finally {
      fs.closeSync(file);
    }
  }

  /** Takes the interactions in. Gives where the last one ends in `bytes`, if all are laid out as here. */
  private locate(list: JsonObject[], bytes: Buffer, offset: number): number | undefined {
    let end: number | undefined = 0;
    for (const entry of list.map(entryOf)) {
      const index: number = end === undefined ? -1 : bytes.indexOf(entry.bytes, end);
      end = index === -1 ? undefined : index + entry.bytes.length;
      this.entries.set(keyOf(entry.written), { ...entry, at: offset + index });
    }
    return end;
  }

  private convertTo(spec: Specification): void {
    const list = [...this.entries.values()].map(({ written }) => written);
    const { interactions } = readPactLazily(writePact(this.parties, list, this.spec), this.path);
    const converted = interactions.map((read) => {
      const one = read();
      if (one.kind === 'unsupported') throw codedError('unsupported', `${this.path}: ${one.reason}`);
      return entryOf(writeInteraction(one, spec));
    });
    [this.entries, this.spec] = [new Map(converted.map((entry) => [keyOf(entry.written), entry])), spec];
  }

  /** Marks the recording as not whole, since nobody knows whether all tests ran. True if that changes the file. */
  private renewNote(losesSchemas: boolean): boolean {
    const old = recordingNoteOf(this.frame);
    if (old?.whole === false && (old.lostSchemas || !losesSchemas)) return false;
    const note = {
      providers: [this.parties.provider],
      ...old,
      whole: false,
      ...(losesSchemas && { lostSchemas: true }),
    };
    this.frame = withRecordingNote(this.frame, note);
    return true;
  }

  private layout(): { head: Buffer; tail: Buffer } {
    const [one] = this.entries.values();
    const { metadata, interactions, ...names } = writePact(this.parties, one ? [one.written] : [], this.spec);
    const [ours, theirs] = [metadata, this.frame.metadata].map((part) => (isObject(part) ? part : {}));
    const handfast = { ...(ours?.handfast as JsonObject), ...(theirs?.handfast as JsonObject) };
    const mark = { '\0': [] };
    const pact = {
      ...names,
      [interactions ? 'interactions' : 'messages']: [mark],
      metadata: { ...theirs, ...ours, handfast },
    };
    const [head = '', tail = ''] = layOut(pact).split(entryOf(mark).bytes.toString());
    return { head: Buffer.from(head), tail: Buffer.from(`${tail}\n`) };
  }

  private rewrite(): void {
    const { head, tail } = this.layout();
    const parts = [head];
    let at = head.length;
    for (const [, entry] of [...this.entries].sort(([a], [b]) => compareText(a, b))) {
      entry.at = at;
      parts.push(entry.bytes, COMMA);
      at += entry.bytes.length + COMMA.length;
    }
    // The lock keeps other writers from this name.
    fs.writeFileSync(`${this.path}.tmp`, Buffer.concat([...parts.slice(0, -1), tail]));
    fs.renameSync(`${this.path}.tmp`, this.path);
    this.tail = tail;
    this.look();
  }

  /** What the entry replaces becomes white space, with the comma after it. */
  private append(entry: Entry, old: Entry | undefined, tail: Buffer): void {
    const end = this.seen.size - tail.length;
    const added = Buffer.concat([COMMA, entry.bytes, tail]);
    const file = fs.openSync(this.path, 'r+');
    const put = (bytes: Buffer, at: number): void => {
      for (let done = 0; done < bytes.length;) done += fs.writeSync(file, bytes, done, undefined, at + done);
    };
    try {
      put(added, end);
      if (old?.at !== undefined) put(Buffer.alloc(old.bytes.length + COMMA.length, ' '), old.at);
    } finally {
      fs.closeSync(file);
    }
    entry.at = end + COMMA.length;
    this.look();
    if (isFirstTime('appended', this.path)) realProcess.once('exit', () => this.tidy());
  }

  /** Puts the interactions in their order. A runner may end its workers before this, and the pact means the same. */
  private tidy(): void {
    try {
      if (fs.existsSync(this.path)) this.whileLocked(() => this.rewrite());
    } catch {
      // The file is as the last test left it.
    }
  }

  private warnOfLoss(description: string): void {
    const warning =
      `Handfast: two tests give "${description}" different contents under one state, and ${this.path} keeps only ` +
      'the later one. Give one of them another description.';
    if (isFirstTime(description, this.path)) realProcess.stderr.write(`${printable(warning)}\n`);
  }
}

function entryOf(written: JsonObject): Entry {
  return { written, bytes: Buffer.from(BEFORE_ENTRY + layOut(written).replaceAll('\n', BEFORE_ENTRY)) };
}

/** The description and the states, in any version's spelling. */
function keyOf(written: JsonObject): string {
  const given = STATE_KEYS.map((key) => written[key]).find(Boolean) ?? [];
  const states = [given].flat().map((one) => (isObject(one) ? [one.name ?? '', one.params ?? {}] : [one, {}]));
  return canonicalJson([written.description ?? '', states]);
}

/** For the whole process, in which Jest loads this module anew for each test file. */
function isFirstTime(event: string, path: string): boolean {
  const mark = Symbol.for(`handfast ${event} ${path}`);
  return !(mark in realProcess) && Reflect.set(realProcess, mark, true);
}
