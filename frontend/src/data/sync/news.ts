/** What a sync brought that the crew has not seen. It stays until someone dismisses it. */

import { signal } from "@preact/signals";
import type { Verdict } from "../../base/api/types";
import { recall, remember } from "../../base/memory";

export interface News {
  site: string;
  about: "findings" | "design" | "settings";
  elements: string[];
}

export const news = signal(recall<News[]>("news") ?? []);

export function announce(site: string, about: News["about"], elements: string[]) {
  const earlier = news.value.find((item) => item.site === site && item.about === about);
  const item = { site, about, elements: [...new Set([...(earlier?.elements ?? []), ...elements])] };
  setNews([...news.value.filter((other) => other !== earlier), item]);
}

export function dismiss(item: News) {
  setNews(news.value.filter((other) => other !== item));
}

function setNews(items: News[]) {
  news.value = items;
  remember("news", items);
}

function objections(verdict: Verdict): string[] {
  return verdict.findings
    .filter(({ severity }) => severity !== "note")
    .map(({ rule, severity }) => `${rule} ${severity}`);
}

/** Note what the crew was told, if anything, while an element's entries could not be sent. */
export function noteShown(site: string, element: string, verdict: Verdict | undefined) {
  const key = `shown:${site}:${element}`;
  remember(key, verdict ? objections(verdict) : (recall(key) ?? []));
}

/** The server may know more than the device did: another tablet's entries, or a changed design. */
export function compareWithShown(site: string, verdict: Verdict) {
  const key = `shown:${site}:${verdict.element}`;
  const shown = recall<string[]>(key);
  if (!shown) return;
  if (objections(verdict).some((objection) => !shown.includes(objection)))
    announce(site, "findings", [verdict.element]);
  remember(key, undefined);
}
