import { Target } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, client } from "../../../base/api/client";
import type { Targeted } from "../../../base/api/types";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { language, say, t } from "../../../base/language/language";
import { useBook } from "../../../data/journal/book";

const MOST_NAMED = 6;

/** One tap fills in what the crew aims at, and says what it could not. */
export function Targets() {
  const book = useBook();
  const { busy, problems, run } = useAction();
  const [done, setDone] = useState<Targeted>();

  async function fill() {
    const params = { path: { code: book.code }, query: { lang: language.value } };
    setDone(await answer(client.POST("/api/v1/sites/{code}/targets", { params })));
    await book.refresh();
  }

  return (
    <section class="card">
      <header class="page-heading">
        <div class="grow">
          <h3>{t("Задания бригаде", "The crew's targets")}</h3>
          <p class="muted small">
            {t(
              "Удары и вода для котлованов; приямок, цемент, раствор и вода для свай. Значения проектировщика не меняются",
              "Blows and water for pits; starter pit, cement, grout and water for piles. The designer's own values stay",
            )}
          </p>
        </div>
        <button type="button" disabled={busy} onClick={() => run(fill)}>
          <Target /> {t("Рассчитать задания", "Work out the targets")}
        </button>
      </header>
      <Problems problems={problems} />
      {done && (
        <div role="status">
          <p>
            <strong>
              {t("Заполнено", "Filled in")}: {done.changed.length}.
            </strong>{" "}
            {done.unchanged > 0 && `${t("Без изменений", "Unchanged")}: ${done.unchanged}. `}
            {done.begun > 0 && `${t("Работы уже начаты", "Already begun")}: ${done.begun}.`}
          </p>
          {done.lacking.map(({ missing, codes }) => (
            <p key={missing.en}>
              {t("Не хватает данных для", "Data is lacking for")} {codes.slice(0, MOST_NAMED).join(", ")}
              {codes.length > MOST_NAMED && ` (+${codes.length - MOST_NAMED})`} — {say(missing)}
            </p>
          ))}
        </div>
      )}
    </section>
  );
}
