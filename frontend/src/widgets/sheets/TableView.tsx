import { Check, CircleDashed, OctagonX } from "lucide-preact";
import type { Table } from "../../base/api/types";
import { say, t } from "../../base/language/language";
import { spell } from "../../base/language/numbers";
import { dayAndTime } from "../../base/language/times";
import { quantityName } from "./ChartView";

function RowState({ state }: { state: Table["rows"][number]["state"] }) {
  const shown = { role: "img", "aria-hidden": false } as const;
  if (state === "passed") return <Check class="severity passed" {...shown} aria-label={t("В норме", "Passed")} />;
  if (state === "failed")
    return <OctagonX class="severity deviation" {...shown} aria-label={t("Не в норме", "Failed")} />;
  return state && <CircleDashed class="muted" {...shown} aria-label={t("Ещё не решено", "Still open")} />;
}

export function TableView({ table: { title, columns, rows }, timezone = "UTC" }: { table: Table; timezone?: string }) {
  const shown = (cell: Table["rows"][number]["cells"][number], column: number) => {
    if (cell === null) return "";
    if (typeof cell === "string") return columns[column]?.time ? dayAndTime(cell, timezone) : cell;
    return typeof cell === "number" ? spell(cell) : say(cell);
  };
  const look = (column: number) => (rows.some(({ cells }) => typeof cells[column] === "number") ? "number" : undefined);
  const looks = columns.map((_, column) => look(column));
  return (
    <section class="card flush">
      <table class="working">
        <caption>{say(title)}</caption>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th key={quantityName(column)} class={looks[index]}>
                {quantityName(column)}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map(({ cells, state }, order) => (
            <tr key={order} class={state ?? undefined}>
              {cells.map((cell, index) => (
                <td key={index} class={looks[index]}>
                  {shown(cell, index)}
                </td>
              ))}
              <td>
                <RowState state={state} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
