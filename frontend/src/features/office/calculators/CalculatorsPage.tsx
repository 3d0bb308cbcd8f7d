import { ChevronRight } from "lucide-preact";
import { useRoute } from "preact-iso";
import { answer, client } from "../../../base/api/client";
import type { Shelf } from "../../../base/api/types";
import { Loading } from "../../../base/controls/messages";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { say, t } from "../../../base/language/language";
import { TopBar } from "../../../widgets/navigation/TopBar";
import { CalculatorPage } from "./CalculatorPage";

export function CalculatorsPage() {
  const { name = "" } = useRoute().params;
  const { value: shelf, problems } = useLoaded(
    "shelf",
    () => answer(client.GET("/api/v1/calculators")) as Promise<Shelf>,
  );
  const calculator = shelf && Object.hasOwn(shelf.calculators, name) && shelf.calculators[name];
  return (
    <>
      <TopBar>{t("Расчёты по нормам", "Calculators")}</TopBar>
      {!shelf ? (
        <Loading problems={problems} />
      ) : calculator ? (
        <CalculatorPage key={name} name={name} calculator={calculator} technical={shelf.technical} />
      ) : (
        <List shelf={shelf} />
      )}
    </>
  );
}

function List({ shelf }: { shelf: Shelf }) {
  const every = Object.entries(shelf.calculators).map(([name, calculator]) => ({ name, ...calculator }));
  const sources = [...new Set(every.map(({ source }) => say(source)))];
  return (
    <main class="page narrow">
      <h1>{t("Выберите расчёт", "Choose a calculation")}</h1>
      <p class="muted">
        {t(
          "Источники старые и не сверялись с действующими СП и ГОСТ. Результат подтверждает проектировщик.",
          "The sources are old, and have not been compared with today's SP and GOST. A result is for the designer to confirm.",
        )}
      </p>
      {sources.map((source) => (
        <section key={source}>
          <h2 class="source">{source}</h2>
          <ul class="card flush rows">
            {every
              .filter((calculator) => say(calculator.source) === source)
              .map(({ name, title, clause }) => (
                <li key={name}>
                  <a class="row" href={`/calculators/${name}`}>
                    <div class="grow">
                      <h3>{say(title)}</h3>
                      <p class="muted small">{say(clause).replace(/^(?=\d)/, t("п. ", "clause "))}</p>
                    </div>
                    <ChevronRight />
                  </a>
                </li>
              ))}
          </ul>
        </section>
      ))}
    </main>
  );
}
