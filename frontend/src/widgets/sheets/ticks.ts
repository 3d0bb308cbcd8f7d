/** Where an axis is marked, and with what. */

import { type ScaleLinear, scaleUtc } from "d3-scale";
import { t } from "../../base/language/language";
import { spell } from "../../base/language/numbers";
import { offsetIn } from "../../base/language/zones";

export type Scale = ScaleLinear<number, number>;
export type Tick = [at: number, label: string];

const DAY = 86_400_000;

export function numberTicks(scale: Scale, count: number): Tick[] {
  return scale.ticks(count).map((at) => [at, spell(at)]);
}

/** On round hours and days of the site's wall clock. */
export function timeTicks(scale: Scale, count: number, zone: string): Tick[] {
  const [from = 0, to = 0] = scale.domain();
  const offset = offsetIn(zone, from);
  const walls = scaleUtc([from + offset, to + offset], [0, 1]).ticks(count);
  return walls.map((wall) => {
    const long = to - from > 300 * DAY;
    const day = long ? ({ month: "short", year: "2-digit" } as const) : ({ day: "numeric", month: "short" } as const);
    const parts = wall.getTime() % DAY ? ({ hour: "2-digit", minute: "2-digit" } as const) : day;
    return [
      wall.getTime() - offset,
      wall.toLocaleString(t("ru-RU", "en-GB"), { ...parts, timeZone: "UTC" }).replace(" г.", ""),
    ];
  });
}

/** Those of the named places that have room for their names. */
export function namedTicks(scale: Scale, names: Tick[]): Tick[] {
  let taken = -Infinity;
  return names.filter(([at, name]) => {
    const half = name.length * 4 + 3;
    if (scale(at) - half < taken) return false;
    taken = scale(at) + half;
    return true;
  });
}
