import { ChartSpline } from "lucide-preact";
import { ofType } from "../../../base/api/types";
import { t } from "../../../base/language/language";
import { elementLink, pageLink, siteLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { marksOf, marksOfNone } from "../../../data/works/marks";
import { SeverityIcon } from "../../../widgets/findings/FindingList";
import { Cards } from "./Cards";

/** Each building's marks, and the cracks. */
export function Watched() {
  const book = useBook();
  const { elements } = book.loaded;
  const [buildings, marks] = [elements.filter(ofType("building")), elements.filter(ofType("mark"))];
  const newCycle = (code: string) =>
    book.mayLog("level") && (
      <a class="button primary" href={pageLink(book.code, "cycle", code)}>
        {t("Новый цикл", "New cycle")}
      </a>
    );
  const designs = buildings.map(({ design }) => design);
  return (
    <>
      {buildings.map(({ design, summary }) => (
        <Cards key={design.code} title={design.code} states={marksOf(design, marks)}>
          <a class="button" href={elementLink(book.code, design.code)}>
            {summary.worst ? <SeverityIcon severity={summary.worst} /> : <ChartSpline />} {t("Графики", "Charts")}
          </a>
          {newCycle(design.code)}
        </Cards>
      ))}
      <Cards title={t("Марки без здания", "Marks with no building")} states={marksOfNone(designs, marks)}>
        {newCycle("")}
      </Cards>
      <Cards title={t("Трещины", "Cracks")} states={elements.filter(ofType("crack"))}>
        {book.mayLog("crack_reading") && (
          <a class="button primary" href={siteLink(book.code, "round")}>
            {t("Обход маяков", "Telltale round")}
          </a>
        )}
      </Cards>
      <Cards
        title={t("Здания: этапы строительства", "Buildings: stages of construction")}
        states={buildings.filter(({ design }) => design.new)}
      />
    </>
  );
}
