import { useEffect } from "preact/hooks";
import { online } from "../../../base/api/client";
import type { Book } from "../../../data/journal/book";

const EVERY_MS = 5000;

/** Keeps up with the tablets, one request at a time. */
export function useFollowing(book: Book) {
  useEffect(() => {
    let asking = false;
    const timer = setInterval(async () => {
      if (asking || document.hidden || !online.value) return;
      asking = true;
      await book.catchUp();
      asking = false;
    }, EVERY_MS);
    return () => clearInterval(timer);
  }, [book]);
}
