/** Pits by the blows that they took. A soft zone takes fewer than the same pit does elsewhere. */

import { type ElementState, ofType } from "../../base/api/types";
import { grouped } from "../../base/grouped";
import { t } from "../../base/language/language";
import { measure } from "../../data/journal/measure";

const BANDS = ["softest", "soft", "usual", "hard"] as const;
type Band = (typeof BANDS)[number];
const FEWEST_ALIKE = 3;

export type BlowCounts = Map<string, { blows: number; band?: Band }>;

/** Each tamped pit against the median of those with the same size and tamper. */
export function blowCounts(elements: ElementState[]): BlowCounts {
  const blowsOf = (pit: ElementState) => measure(pit, "total_blows") ?? 0;
  const tamped = elements
    .filter(ofType("pit"))
    .filter((pit) => measure(pit, "depth_error_cm") !== undefined && blowsOf(pit) > 0);
  const counts: BlowCounts = new Map();
  const groups = grouped(tamped, ({ design }) => `${design.depth_m} ${design.mid_width_m} ${design.tamper_mass_t}`);
  for (const alike of groups.values()) {
    const sorted = alike.map(blowsOf).sort((a, b) => a - b);
    const median = ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;
    for (const pit of alike) {
      const blows = blowsOf(pit);
      counts.set(pit.design.code, { blows, band: alike.length < FEWEST_ALIKE ? undefined : bandOf(blows / median) });
    }
  }
  return counts;
}

function bandOf(share: number): Band {
  return share < 0.7 ? "softest" : share < 0.85 ? "soft" : share <= 1.15 ? "usual" : "hard";
}

export function bandName(band: Band | undefined): string {
  if (!band) return t("Не с чем сравнить", "Nothing to compare");
  return {
    softest: t("Меньше 70 % обычного", "Under 70% of the usual"),
    soft: "70–85 %",
    usual: t("Обычно, ±15 %", "Usual, ±15%"),
    hard: t("Больше 115 %", "Over 115%"),
  }[band];
}

const SHAPES = { softest: "M-12-10h24L0 13z", soft: "M0-12 12 0 0 12-12 0z", hard: "M-9-9h18v18h-18z" };

export function BlowMark({ band, size }: { band: Band | undefined; size: number }) {
  return (
    <g class={`blow-mark ${band ?? "unknown"}`} transform={`scale(${size / 20})`}>
      {band && band !== "usual" ? <path d={SHAPES[band]} /> : <circle r={band ? 9 : 5} />}
    </g>
  );
}

export function BlowLegend() {
  return (
    <ul class="legend">
      {[...BANDS, undefined].map((band) => (
        <li key={bandName(band)}>
          <svg class="state-icon" viewBox="-14 -14 28 28" aria-hidden="true">
            <BlowMark band={band} size={20} />
          </svg>
          {bandName(band)}
        </li>
      ))}
      <li class="muted">
        {t(
          "Обычное число ударов — медиана таких же котлованов. Где ударов меньше, грунт может быть слабее.",
          "The usual count is the median of like pits. Where there are fewer blows, the ground may be softer.",
        )}
      </li>
    </ul>
  );
}
