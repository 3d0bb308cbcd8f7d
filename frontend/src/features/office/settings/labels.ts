import { computed } from "@preact/signals";
import { Failure } from "../../../base/api/client";
import type { Problem } from "../../../base/api/types";
import { catalogue } from "../../../data/session/session";

/** Each limit by its name, with its rule's title. */
export const limitsByName = computed(
  () =>
    new Map(
      Object.values(catalogue().rules).flatMap(({ title, limits }) =>
        limits.map((limit) => [limit.name, { ...limit, title }] as const),
      ),
    ),
);

/** The server calls limits by their names in a file, which the screens never show. */
export function labelled({ place, message }: Problem): Problem {
  const worded = (language: "ru" | "en", open: string, close: string) =>
    message[language].replace(/[a-z]\w*(\.\w+)+/g, (name) => {
      const limit = limitsByName.value.get(name);
      return limit ? `${open}${limit.title[language]}: ${limit.label[language]}${close}` : name;
    });
  return { place, message: { ru: worded("ru", "«", "»"), en: worded("en", "“", "”") } };
}

export function withLabels(error: unknown): never {
  throw error instanceof Failure ? new Failure(error.status, error.problems.map(labelled)) : error;
}
