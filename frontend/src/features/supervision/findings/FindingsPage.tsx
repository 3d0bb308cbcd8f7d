import { useLocation } from "preact-iso";
import type { Finding } from "../../../base/api/types";
import { Choices } from "../../../base/controls/Choices";
import { Empty } from "../../../base/controls/messages";
import { t } from "../../../base/language/language";
import { useBook } from "../../../data/journal/book";
import { isMine, isOpen } from "../../../data/journal/findings";
import { Downloads } from "../../../widgets/documents/Downloads";
import { FindingList } from "../../../widgets/findings/FindingList";
import { ClosureList, useClosures } from "../../../widgets/findings/Vanished";

const FILTERS: Record<string, (finding: Finding) => boolean> = {
  "": ({ decision }) => !decision,
  mine: isMine,
  deviation: isOpen,
  warning: ({ severity, decision }) => severity === "warning" && !decision,
  note: ({ severity }) => severity === "note",
  closed: ({ decision }) => Boolean(decision),
};

export function FindingsPage() {
  const { findings, elements } = useBook().loaded;
  const { path, query, route } = useLocation();
  const { value: closures = [], reload } = useClosures(false);
  const { severity = "", section } = query;
  const codes = new Set(
    elements.flatMap(({ design }) => ("section" in design && design.section === section ? [design.code] : [])),
  );
  const within = ({ element }: Finding) => !section || codes.has(element ?? "");
  const of = (wanted: string) => findings.filter(within).filter(FILTERS[wanted] ?? (() => true));
  const vanished = closures.filter(({ finding }) => within(finding));
  const count = (wanted: string) => of(wanted).length + (wanted === "closed" ? vanished.length : 0);
  const names = {
    "": t("Все", "All"),
    ...(count("mine") && { mine: t("Поручено мне", "Assigned to me") }),
    deviation: t("Отклонения", "Deviations"),
    warning: t("Предупреждения", "Warnings"),
    note: t("Примечания", "Notes"),
    closed: t("Закрытые", "Closed"),
  };
  const show = (severity: string, section?: string) =>
    route(
      `${path}?${new URLSearchParams({ ...(severity && { severity }), ...(section && { section }) })}`.replace(
        /\?$/,
        "",
      ),
      true,
    );
  return (
    <div class="page narrow">
      <Choices
        label={t("Какие показать", "Which to show")}
        options={Object.entries(names).map(([value, name]) => [value, `${name} ${count(value)}`])}
        value={severity}
        onChange={(value) => show(value, section)}
      />
      {section && (
        <div class="actions">
          <button type="button" onClick={() => show(severity)}>
            {t(`Только захватка ${section}. Показать все`, `Section ${section} only. Show all`)}
          </button>
        </div>
      )}
      {count(severity) ? (
        <div class="card flush">
          <FindingList findings={of(severity)} />
          {severity === "closed" && <ClosureList closures={vanished} onSeen={reload} />}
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
      <Downloads title={t("Реестр", "Register")} name="deviation-register" query={{ section }} />
    </div>
  );
}
