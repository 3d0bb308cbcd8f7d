import type { Sheet } from "../../base/api/types";
import { say } from "../../base/language/language";
import { useBook } from "../../data/journal/book";
import { ChartView } from "./ChartView";
import { Figures } from "./Figures";
import { TableView } from "./TableView";

/** An element's working, as the rulebook set it out. */
export function SheetView({ sheet }: { sheet: Sheet }) {
  const { figures = [], remarks = [], charts = [], tables = [] } = sheet;
  const { timezone } = useBook().site;
  return (
    <>
      {figures.length + remarks.length > 0 && (
        <section class="card remarks">
          {figures.length > 0 && <Figures figures={figures} />}
          {remarks.length > 0 && <p>{remarks.map(say).join(" ")}</p>}
        </section>
      )}
      {charts.length > 0 && (
        <div class="charts">
          {charts.map((chart) => (
            <ChartView key={chart.title.en} chart={chart} />
          ))}
        </div>
      )}
      {tables.map((table) => (
        <TableView key={table.title.en} table={table} timezone={timezone} />
      ))}
    </>
  );
}
