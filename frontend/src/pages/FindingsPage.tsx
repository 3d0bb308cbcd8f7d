import { useLocation } from "preact-iso";
import { t } from "../i18n/language";
import { useBook } from "../state/book";
import { Choices } from "../ui/Choices";
import { FindingList } from "../ui/findings";
import { Empty } from "../ui/notices";

export function FindingsPage() {
  const { findings } = useBook().loaded;
  const { path, query, route } = useLocation();
  const severity = query.severity ?? "";
  const of = (wanted: string) => findings.filter((finding) => !wanted || finding.severity === wanted);
  const names = {
    "": t("Все", "All"),
    deviation: t("Отклонения", "Deviations"),
    warning: t("Предупреждения", "Warnings"),
    note: t("Примечания", "Notes"),
  };
  return (
    <div class="page narrow">
      <Choices
        label={t("Какие показать", "Which to show")}
        options={Object.entries(names).map(([value, name]) => [value, `${name} ${of(value).length}`])}
        value={severity}
        onChange={(value) => route(value ? `${path}?severity=${value}` : path, true)}
      />
      {of(severity).length ? (
        <div class="card flush">
          <FindingList findings={of(severity)} />
        </div>
      ) : (
        <Empty title={t("Таких замечаний нет", "There are no such findings")}>
          <p>
            {t(
              "Что не проверено из-за нехватки данных, видно на странице каждого элемента.",
              "Each element's page lists what is not checked for lack of data.",
            )}
          </p>
        </Empty>
      )}
    </div>
  );
}
