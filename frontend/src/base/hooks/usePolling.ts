import { useLayoutEffect } from "preact/hooks";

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
