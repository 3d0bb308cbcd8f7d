/** One site as this device knows it: what the server said last, with the entries that still wait laid over it. */

import { batch, type Signal, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { answer, atSite, client, problemsOf } from "../api/client";
import type { ElementState, Entry, Finding, Problem, Site, Story, Values, Verdict } from "../api/types";
import { enqueue, newId, type Queued, queue } from "./outbox";
import { onAcknowledged, send } from "./sender";
import { catalogue, me } from "./session";

export interface Overview {
  site: Site;
  elements: ElementState[];
  findings: Finding[];
}

export interface LiveStory extends Omit<Story, "verdict"> {
  /** Missing while an entry has not been judged: an old verdict must not pass for the new one. */
  verdict?: Verdict;
  /** The entries that count, in order. */
  standing: Entry[];
}

export class Book {
  readonly overview = signal<Overview>();
  readonly trouble = signal<Problem[]>();
  private readonly stories = new Map<string, Signal<Story | undefined>>();
  private acknowledgements = 0;

  constructor(readonly code: string) {}

  get site(): Site {
    return this.loaded.site;
  }

  get loaded(): Overview {
    if (!this.overview.value) throw new Error("The site is not loaded");
    return this.overview.value;
  }

  get supervised(): boolean {
    return this.site.role === "supervisor";
  }

  mayLog(kind: string): boolean {
    return this.supervised || (catalogue().kinds[kind]?.logged_by.includes(this.site.role) ?? false);
  }

  limit(name: string): number | undefined {
    const defaults = Object.values(catalogue().rules).flatMap((rule) => rule.limits);
    return this.site.limits[name]?.value ?? defaults.find((limit) => limit.name === name)?.default;
  }

  async refresh() {
    try {
      const [site, { elements }, { findings }] = await Promise.all([
        answer(client.GET("/api/v1/sites/{code}", atSite(this.code))),
        answer(client.GET("/api/v1/sites/{code}/elements", atSite(this.code))),
        answer(client.GET("/api/v1/sites/{code}/findings", atSite(this.code))),
      ]);
      batch(() => {
        this.overview.value = { site, elements: elements as ElementState[], findings };
        this.trouble.value = undefined;
      });
    } catch (error) {
      this.trouble.value = problemsOf(error);
    }
  }

  async refreshStory(element: string): Promise<void> {
    const before = this.acknowledgements;
    const params = { path: { code: this.code }, query: { element } };
    const story = (await answer(client.GET("/api/v1/sites/{code}/element", { params }))) as unknown as Story;
    // An answer that set out before an entry was acknowledged may lack that entry.
    if (before !== this.acknowledgements) return this.refreshStory(element);
    this.slot(element).value = story;
  }

  story(element: string): LiveStory | undefined {
    const known = this.slot(element).value;
    if (!known) return undefined;
    const stored = new Set(known.entries.map((entry) => entry.id));
    const waiting = queue.value
      .filter(({ site, entry, refused }) => site === this.code && entry.element === element && !refused)
      .map((item) => item.entry)
      .filter((entry) => !stored.has(entry.id));
    const entries = [...known.entries, ...waiting].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
    const setAside = new Set([...known.verdict.set_aside, ...waiting.map((entry) => entry.replaces)]);
    const standing = entries.filter((entry) => !entry.void && !setAside.has(entry.id));
    return { ...known, entries, standing, verdict: waiting.length ? undefined : known.verdict };
  }

  /** Resolves once the entry is safe on this device; it is sent afterwards. */
  async log(values: Values, instead?: Queued) {
    if (!me.value) throw new Error("Nobody is signed in");
    const entry = { at: new Date().toISOString(), author: me.value.name, ...values, id: newId() } as Entry;
    await enqueue(this.code, me.value.login, entry, instead);
    void send();
  }

  withdraw({ element, kind, at, id }: Entry, reason: string) {
    return this.log({ element, kind, at, replaces: id, reason, void: true });
  }

  acknowledge(entries: Entry[], verdicts: Verdict[]) {
    this.acknowledgements += 1;
    for (const verdict of verdicts) {
      const slot = this.slot(verdict.element);
      const known = slot.value;
      if (!known) continue;
      const stored = new Set(known.entries.map((entry) => entry.id));
      const added = entries.filter((entry) => entry.element === verdict.element && !stored.has(entry.id));
      slot.value = { ...known, verdict, entries: [...known.entries, ...added] };
    }
  }

  private slot(element: string): Signal<Story | undefined> {
    const slot = this.stories.get(element) ?? signal<Story>();
    this.stories.set(element, slot);
    return slot;
  }
}

const books = new Map<string, Book>();

/** Each user has books of their own, so that one's pages never show for the next on a shared tablet. */
export function bookOf(code: string): Book {
  const key = `${me.value?.login}\n${code}`;
  const book = books.get(key) ?? new Book(code);
  books.set(key, book);
  return book;
}

onAcknowledged((site, entries, verdicts) => bookOf(site).acknowledge(entries, verdicts));

export const BookContext = createContext<Book | undefined>(undefined);

export function useBook(): Book {
  const book = useContext(BookContext);
  if (!book) throw new Error("This page needs a site");
  return book;
}
