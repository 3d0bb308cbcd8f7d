/** A gauge that jumps against the others was most likely misread or knocked. This only asks; calc judges. */

import type { DesignOf, Entry, EntryOf } from "../../base/api/types";
import { t } from "../../base/language/language";
import { spell } from "../../base/language/numbers";
import type { Book } from "../journal/book";

export type Reading = EntryOf<"reading">;

/** A foundation that tilts moves its gauges unequally, but not by so much, nor so many times over. */
const APART_MM = 3;
const TIMES_OVER = 3;

const tidy = (mm: number) => Number(mm.toFixed(3));

export function jumpsIn(reading: Reading, before: Entry[], test: DesignOf<"load_test">, book: Book): string[] {
  const moves = movesSince(reading, before);
  // A level's own scatter is larger than what a gauge must notice.
  const noticeable = test.instrument === "level" ? APART_MM : (book.limit("test.gauge_agreement") ?? 0);
  const compared = moves.map(({ gauge, mm }) => {
    const others = median(moves.filter((other) => other.gauge !== gauge).map((other) => other.mm));
    return { gauge, mm, others, apart: tidy(Math.abs(mm - others)) };
  });
  // Two gauges are equally far from each other; the one that moved more is named.
  const [odd] = compared.sort((a, b) => b.apart - a.apart || Math.abs(b.mm) - Math.abs(a.mm));
  if (!odd || moves.length < 2) return [];
  const sizes = [Math.abs(odd.mm), Math.abs(odd.others)];
  const unlike = odd.mm * odd.others < 0 || Math.max(...sizes) > tidy(TIMES_OVER * Math.min(...sizes));
  if (odd.apart <= (unlike ? Math.min(noticeable, APART_MM) : APART_MM)) return [];
  const [own, rest] = [spell(odd.mm), spell(odd.others)];
  return [
    t(
      `Прибор ${odd.gauge} сместился на ${own} мм, а ${moves.length > 2 ? "остальные" : "другой"} — на ${rest} мм`,
      `Gauge ${odd.gauge} moved ${own} mm, and the ${moves.length > 2 ? "others" : "other"} ${rest} mm`,
    ),
  ];
}

/** Since the last reading that had the same gauges, so that one skipped in between is not let off. Never across a reset. */
function movesSince(reading: Reading, before: Entry[]): { gauge: number; mm: number }[] {
  const hasThemAll = ({ gauges_mm }: Reading) =>
    reading.gauges_mm.every((dial, index) => dial === null || typeof gauges_mm[index] === "number");
  const readings = before.filter((entry) => entry.kind === "reading");
  const base = readings.findLast((earlier) => earlier.reset || hasThemAll(earlier)) ?? readings.at(-1);
  if (!base || reading.reset) return [];
  return reading.gauges_mm.flatMap((dial, index) => {
    const was = base.gauges_mm[index];
    return dial === null || typeof was !== "number" ? [] : [{ gauge: index + 1, mm: tidy(dial - was) }];
  });
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return tidy(((sorted[Math.floor(middle)] ?? 0) + (sorted[Math.ceil(middle)] ?? 0)) / 2);
}
