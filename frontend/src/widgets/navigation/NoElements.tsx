import { Empty } from "../../base/controls/messages";
import { t } from "../../base/language/language";
import { siteLink } from "../../base/links";
import { useBook } from "../../data/journal/book";

export function NoElements({ work }: { work: string }) {
  const book = useBook();
  const [title, first, page, action] =
    work === "pits"
      ? [
          t("На объекте ещё нет котлованов", "The site has no pits yet"),
          t(
            "Задайте тип котлована и сетку осей, затем добавьте людей.",
            "Enter a pit type and a grid of axes, then add the people.",
          ),
          "new-pits",
          t("Добавить котлованы", "Add pits"),
        ]
      : [
          t("Этих работ ещё нет в проекте", "The design has none of this work yet"),
          t("Внесите проектные данные, затем добавьте людей.", "Enter the design, then add the people."),
          "design",
          t("Открыть проект", "Open the design"),
        ];
  return (
    <Empty title={title}>
      <p>
        {book.supervised ? first : t("Попросите технадзор внести проект.", "Ask the supervisor to enter the design.")}
      </p>
      {book.supervised && (
        <a class="button primary" href={siteLink(book.code, page)}>
          {action}
        </a>
      )}
    </Empty>
  );
}
