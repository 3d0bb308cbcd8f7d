/** A grid of axes, as it is written on a drawing. */

import { unfit } from "../../../base/api/client";
import type { Values } from "../../../base/api/types";
import { t } from "../../../base/language/language";
import { readNumber } from "../../../base/language/numbers";
import { type Field, ownField, picked, typeFields } from "../../../data/records/fields";

/** Drawings skip the letters that could be taken for digits or for each other. */
const ALPHABETS = ["АБВГДЕЖИКЛМНПРСТУФШЭЮЯ", "ABCDEFGHJKLMNPQRSTUVWXYZ"];
const MOST_PLACES = 5000;

/** "А-Г", "1-10", or a list such as "1, 2, 2а, 3". */
function axes(text: string, place: string): string[] {
  const parts = text
    .replace(/\s*(?:[-–—…]|\.\.+)\s*/g, "-")
    .split(/[\s,;]+/)
    .filter(Boolean);
  const names = parts.flatMap((part) => {
    const [first = "", last, ...more] = part.toUpperCase().split("-");
    if (last === undefined) return [part];
    const count = Number(last) - Number(first) + 1;
    if (!more.length && /^\d+-\d+$/.test(part) && count > 0 && count <= MOST_PLACES) {
      return Array.from({ length: count }, (_, index) => String(Number(first) + index));
    }
    const letters = ALPHABETS.map((alphabet) => [...alphabet]).find((all) => all.includes(first) && all.includes(last));
    const range = more.length ? [] : (letters?.slice(letters.indexOf(first), letters.indexOf(last) + 1) ?? []);
    if (!range.length) throw unfit(`непонятный ряд осей «${part}»`, `“${part}” is not a range of axes`, place);
    return range;
  });
  if (new Set(names).size < names.length) throw unfit("ось повторяется", "an axis is repeated", place);
  return names;
}

/** One step for all the bays, or one for each. */
function positions(start: number, text: string, count: number, place: string): number[] {
  const steps = text
    .split(/,?[\s;]+/)
    .filter(Boolean)
    .map((step) => readNumber(step) ?? 0);
  if (count > 1 && (steps.includes(0) || (steps.length !== 1 && steps.length !== count - 1))) {
    throw unfit(
      `нужен один шаг или по шагу на пролёт (${count - 1}), через пробел`,
      `give one step, or one for each bay (${count - 1}), with spaces between`,
      place,
    );
  }
  let at = start;
  return Array.from({ length: count }, (_, index) => {
    if (index > 0) at += steps[index - 1] ?? steps[0] ?? 0;
    return Number(at.toFixed(6));
  });
}

export function gridPlaces(values: Values): { code: string; x_m: number; y_m: number }[] {
  const columns = axes(String(values.columns ?? ""), "columns");
  const rows = axes(String(values.rows ?? ""), "rows");
  if (columns.length * rows.length > MOST_PLACES) {
    throw unfit(`не более ${MOST_PLACES} за раз`, `at most ${MOST_PLACES} at once`, "columns");
  }
  const xs = positions(Number(values.x_m), String(values.column_steps ?? ""), columns.length, "column_steps");
  const ys = positions(Number(values.y_m), String(values.row_steps ?? ""), rows.length, "row_steps");
  const prefix = values.prefix ? `${String(values.prefix).replace(/-$/, "")}-` : "";
  return rows.flatMap((row, j) =>
    columns.map((column, i) => ({ code: `${prefix}${row}-${column}`, x_m: xs[i] ?? 0, y_m: ys[j] ?? 0 })),
  );
}

export function axisFields(): Field[] {
  const step = { unit: "m", required: false, hint: t("Один или по пролётам: 6 6 3", "One, or bay by bay: 6 6 3") };
  const [x, y] = picked(typeFields("pit"), "x_m", "y_m");
  return [
    ownField("columns", "Оси вдоль X", "Axes along X", { hint: t("Например, 1-10", "Such as 1-10") }),
    ownField("column_steps", "Шаг по X", "Step along X", step),
    ownField("rows", "Оси вдоль Y", "Axes along Y", { hint: t("Например, А-Г", "Such as A-D") }),
    ownField("row_steps", "Шаг по Y", "Step along Y", step),
    ownField("x_m", "", "", { ...x, label: { ru: "X первой оси", en: "X of the first axis" } }),
    ownField("y_m", "", "", { ...y, label: { ru: "Y первой оси", en: "Y of the first axis" } }),
  ];
}
