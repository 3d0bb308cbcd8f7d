import { useEffect, useState } from "preact/hooks";
import { problemsOf } from "../api/client";
import type { Problem } from "../api/types";
import { useBook } from "./book";

const POLL_MS = 20_000;

/** Runs `work` now, then again while the page is in view. A new `key` starts afresh. */
export function usePolling(key: string, work: () => unknown) {
  useEffect(() => {
    const poll = () => document.hidden || work();
    work();
    const timer = setInterval(poll, POLL_MS);
    document.addEventListener("visibilitychange", poll);
    return () => {
      clearInterval(timer);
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

export function useStory(element: string) {
  const book = useBook();
  const { problems, reload } = useLoaded(`${book.code}\n${element}`, () => book.refreshStory(element));
  return { story: book.story(element), problems, reload };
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
