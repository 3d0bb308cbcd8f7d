import { useEffect, useState } from "preact/hooks";
import { useRoute } from "preact-iso";
import type { ElementState } from "../api/types";
import { matches } from "../i18n/codes";
import { t } from "../i18n/language";
import { Watched } from "../monitoring/Watched";
import { useBook } from "../state/book";
import { catalogue } from "../state/session";
import { Empty } from "../ui/notices";
import { Cards } from "./Cards";
import { NoElements } from "./NoElements";
import { noteWork, usualWorkPage, WORK_PAGES, workAt, workLink } from "./works";

const SEARCHED_FROM = 13;

/** The elements of one kind of work. */
export function WorkPage() {
  const book = useBook();
  const work = workAt(useRoute().params.page ?? "") ?? workAt(usualWorkPage(book)) ?? "pits";
  useEffect(() => noteWork(book, work), [book, work]);
  const types = catalogue().works[work]?.types ?? [];
  const states = book.loaded.elements.filter(
    ({ design }) => types.includes(design.type) || (work === "shallow" && design.type === "pit" && design.shallow),
  );
  return (
    <div class="page">
      {book.works.length > 1 && (
        <nav class="works" aria-label={t("Виды работ", "Kinds of work")}>
          {book.works.map((name) => (
            <a key={name} class="button" href={workLink(book, name)} aria-current={name === work ? "page" : undefined}>
              {WORK_PAGES[name]?.name()}
            </a>
          ))}
        </nav>
      )}
      {!states.length ? (
        <NoElements work={work} />
      ) : work === "monitoring" ? (
        <Watched />
      ) : (
        <ByStage key={work} work={work} every={states} />
      )}
    </div>
  );
}

function ByStage({ work, every }: { work: string; every: ElementState[] }) {
  const [wanted, setWanted] = useState("");
  const states = every.filter(({ design }) => matches(design.code, wanted));
  const at = (...stages: (string | null)[]) => states.filter(({ summary }) => stages.includes(summary.stage));
  return (
    <>
      {(work === "pits" || every.length >= SEARCHED_FROM) && (
        <input
          type="search"
          placeholder={t("Номер", "Number")}
          aria-label={t("Найти по номеру", "Find by number")}
          value={wanted}
          onInput={(event) => setWanted(event.currentTarget.value)}
        />
      )}
      <Cards title={t("В работе", "Under way")} states={at("set_up", "tamping", "stone", "under_way")} />
      <Cards title={t("Ждут бетона", "Await concrete")} states={at("ready")} />
      <Cards title={t("Не начаты", "Not begun")} states={at("planned")} />
      <Cards title={t("Готовы", "Done")} states={at("concreted", "done")} />
      <Cards title={t("Грунт и материалы", "Ground and materials")} states={at(null)} />
      {!states.length && <Empty title={t("Такого номера нет", "Nothing has that number")} />}
    </>
  );
}
