import { useEffect, useLayoutEffect } from "preact/hooks";
import { online } from "../../base/api/client";
import { useLoaded } from "../../base/hooks/useLoaded";
import { usePolling } from "../../base/hooks/usePolling";
import { noteShown } from "../sync/news";
import { useBook } from "./book";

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
