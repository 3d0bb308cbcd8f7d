/** What the rules want said before an entry covers the work. The words and the limits are the verdict's. */

import type { Entry } from "../../base/api/types";
import { say } from "../../base/language/language";
import { useBook } from "../journal/book";

const COVERS = ["concreting", "precast", "head_cut", "capping"];

export interface Cautions {
  messages: string[];
  /** There is no verdict on all that was logged. Saving does not wait for one, so that itself is the question. */
  unjudged: boolean;
}

export const NO_CAUTIONS: Cautions = { messages: [], unjudged: false };

export function isCover({ kind }: Pick<Entry, "kind">): boolean {
  return COVERS.includes(kind);
}

/** They follow the verdict, also while the question is on the screen. */
export function useCautions(element: string, kind: string): Cautions {
  const book = useBook();
  if (!COVERS.includes(kind)) return NO_CAUTIONS;
  const story = book.chronicle(element).story.value;
  const own = story?.verdict?.advice?.cautions?.filter(({ kinds }) => kinds.includes(kind)) ?? [];
  return {
    messages: own.map(({ message }) => say(message)),
    unjudged: (!story?.verdict || story.refused) && !story?.standing.some(isCover),
  };
}
