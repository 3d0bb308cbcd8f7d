import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { online, problemsOf } from "../api/client";
import type { Problem } from "../api/types";
import { noteShown } from "../offline/news";
import { useBook } from "./book";
import { recall, remember } from "./memory";

const POLL_MS = 20_000;

/** Runs `work` now, then again while the page is in view. A new `key` starts afresh. */
export function usePolling(key: string, work: () => unknown) {
  // Not `useEffect`, which waits for the next frame: a verdict should not.
  useLayoutEffect(() => {
    const poll = () => document.hidden || work();
    work();
    const timer = setInterval(poll, POLL_MS);
    document.addEventListener("visibilitychange", poll);
    addEventListener("online", poll);
    return () => {
      clearInterval(timer);
      removeEventListener("online", poll);
      document.removeEventListener("visibilitychange", poll);
    };
  }, [key]);
}

/** Something a user sets off, with whether it is under way and why it failed. */
export function useAction() {
  const [busy, setBusy] = useState(false);
  const [problems, setProblems] = useState<Problem[]>([]);
  async function run(work: () => Promise<unknown>) {
    setBusy(true);
    try {
      await work();
      setProblems([]);
    } catch (error) {
      setProblems(problemsOf(error));
    } finally {
      setBusy(false);
    }
  }
  return { busy, problems, run };
}

export function useLoaded<T>(key: string, load: () => Promise<T>) {
  const [value, setValue] = useState<T>();
  const { problems, run } = useAction();
  const reload = () => run(async () => setValue(await load()));
  usePolling(key, reload);
  return { value, problems, reload };
}

/** Where a half-typed thing is kept, and what it was typed in answer to. Under another `basis` it is not offered. */
export interface Keepsake {
  key: string;
  basis: string;
}

/** Like `useState`, but it outlives a reload. Setting it to nothing forgets it. */
export function useRemembered<T>(keepsake: Keepsake | undefined) {
  const [value, setValue] = useState(() => {
    const kept = keepsake && recall<{ basis: string; value: T }>(keepsake.key);
    return kept?.basis === keepsake?.basis ? kept?.value : undefined;
  });
  function set(next: T | undefined) {
    setValue(next);
    if (keepsake) remember(keepsake.key, next && { basis: keepsake.basis, value: next });
  }
  return [value, set] as const;
}

/** With `watchingOthers`, the server is asked again once other elements' entries have reached it. */
export function useStory(element: string, watchingOthers = false) {
  const book = useBook();
  const chronicle = book.chronicle(element);
  const key = `${book.code} ${book.copy.value?.generation} ${element}`;
  useLayoutEffect(() => chronicle.forgetVerdicts(), [chronicle]);
  const { problems, reload } = useLoaded(`${key} ${watchingOthers && book.unsent.value === 0}`, () =>
    chronicle.askServer(),
  );
  const deviceKnows = [
    book.copy.value?.cursor,
    Boolean(book.copy.value?.syncedAt),
    book.unsent.value,
    chronicle.basis.value,
    chronicle.story.value?.changes.length,
  ];
  usePolling(`${key} ${deviceKnows}`, () => chronicle.askDevice());

  const story = chronicle.story.value;
  const cutOff = story?.unsent && !online.value;
  useEffect(() => {
    if (cutOff) noteShown(book.code, element, story.verdict);
  }, [cutOff, story?.verdict]);
  return { story, problems, reload };
}

/** The latest value that there was, so that a drawing does not blink while its successor is worked out. */
export function useLatest<T>(value: T | null | undefined): T | undefined {
  const latest = useRef<T>(undefined);
  latest.current = value ?? latest.current;
  return latest.current;
}

/** The time, renewed every second. */
export function useNow(): number {
  const [, tick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => tick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return Date.now();
}

/** The size of an element on the screen, so that a drawing's text keeps its own size. */
export function useSize() {
  const [element, measured] = useState<HTMLElement | null>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    if (!element) return;
    const observer = new ResizeObserver(() => setSize({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return { ...size, measured };
}
