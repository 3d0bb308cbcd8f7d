/** Where a pit's bottom went, for the chart and for what the keypad offers next. Nothing here judges the work. */

import type { Entry, EntryOf } from "../api/types";

export interface TracePoint {
  /** Counted through the pit and all its portions. */
  blow: number;
  depth: number;
  entry?: Entry;
}

export function depthOf({ depth_m }: EntryOf<"blows" | "tamping_done">): number {
  return typeof depth_m === "number" ? depth_m : ((depth_m[0] ?? 0) + (depth_m[1] ?? 0)) / 2;
}

export function trace(standing: Entry[]): TracePoint[] {
  let last: TracePoint = { blow: 0, depth: 0 };
  const points = [last];
  const counts = new Map<number | undefined, number>();
  for (const entry of standing) {
    if (entry.kind === "blows") {
      const blows = Math.max(0, entry.total_blows - (counts.get(entry.portion) ?? 0));
      counts.set(entry.portion, entry.total_blows);
      last = { blow: last.blow + blows, depth: depthOf(entry), entry };
    } else if (entry.kind === "tamping_done") {
      last = { blow: last.blow, depth: depthOf(entry), entry };
    } else if (entry.kind === "portion") {
      counts.delete(entry.number);
      last = { blow: last.blow, depth: Math.max(0, last.depth - entry.fill_m), entry };
    } else continue;
    points.push(last);
  }
  return points;
}

export function stoneIn(standing: Entry[]): number {
  return standing.reduce((volume, entry) => volume + (entry.kind === "portion" ? entry.volume_m3 : 0), 0);
}

export function latest<Kind extends Entry["kind"]>(standing: Entry[], kind: Kind): EntryOf<Kind> | undefined {
  return standing.findLast((entry): entry is EntryOf<Kind> => entry.kind === kind);
}
