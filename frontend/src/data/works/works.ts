/** The page of each kind of work. */

import { t } from "../../base/language/language";
import { siteLink } from "../../base/links";
import { recall, remember } from "../../base/memory";
import type { Book } from "../journal/book";
import { catalogue } from "../session/session";

export const WORK_PAGES: Record<string, { page: string; name: () => string }> = {
  pits: { page: "pits", name: () => t("Котлованы", "Pits") },
  load_tests: { page: "tests", name: () => t("Испытания", "Load tests") },
  soil_cement: { page: "cement", name: () => t("Цементогрунт", "Soil-cement") },
  monitoring: { page: "marks", name: () => t("Марки и маяки", "Marks and cracks") },
  excavation: { page: "excavation", name: () => t("Отрывка у зданий", "Excavation") },
  shallow: { page: "shallow", name: () => t("Мелко\u00adзаглублённые", "Shallow") },
};

export function workAt(page: string): string | undefined {
  return Object.keys(WORK_PAGES).find((work) => WORK_PAGES[work]?.page === page);
}

export function workOf(type: string): string | undefined {
  return Object.entries(catalogue().works).find(([, { types }]) => types.includes(type))?.[0];
}

/** A tablet stays with one crew, so it opens at the work that it last showed. */
export function noteWork(book: Book, work: string) {
  remember(`work:${book.code}`, work);
}

export function usualWorkPage(book: Book): string {
  const last = recall<string>(`work:${book.code}`);
  return WORK_PAGES[book.works.find((work) => work === last) ?? book.works[0] ?? ""]?.page ?? "pits";
}

export function workLink(book: Book, work?: string): string {
  return siteLink(book.code, WORK_PAGES[work ?? ""]?.page ?? usualWorkPage(book));
}
