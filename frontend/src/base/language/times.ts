import { t } from "./language";

const MINUTE = 60_000;

/** Times show in the site's zone, wherever the reader is. */
export function dayAndTime(moment: string, timeZone?: string): string {
  const date = new Date(moment);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  const parts = { day: "numeric", month: "short", year, hour: "2-digit", minute: "2-digit" } as const;
  return date.toLocaleString(t("ru-RU", "en-GB"), { ...parts, timeZone });
}

function inRoundUnits(minutes: number): [number, "minute" | "hour" | "day"] {
  if (Math.abs(minutes) < 90) return [minutes, "minute"];
  return Math.abs(minutes) < 48 * 60 ? [Math.trunc(minutes / 60), "hour"] : [Math.trunc(minutes / 1440), "day"];
}

export function fromNow(moment: string): string {
  const minutes = Math.round((Date.parse(moment) - Date.now()) / MINUTE);
  if (minutes === 0) return t("только что", "just now");
  return new Intl.RelativeTimeFormat(t("ru", "en"), { style: "short" }).format(...inRoundUnits(minutes));
}

export function span(minutes: number): string {
  const [count, unit] = inRoundUnits(minutes);
  return count.toLocaleString(t("ru", "en"), { style: "unit", unit, unitDisplay: "short" });
}

/** As a stopwatch shows it. */
export function onStopwatch(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const [hours, ...rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  return [...(hours ? [hours] : []), ...rest.map((part) => String(part).padStart(2, "0"))].join(":");
}
