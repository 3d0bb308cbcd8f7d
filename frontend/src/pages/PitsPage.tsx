import { Hourglass } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Advice } from "../api/types";
import { t } from "../i18n/language";
import { stageName } from "../i18n/names";
import { fromNow } from "../i18n/times";
import { elementLink, siteLink, tampingLink } from "../links";
import { PitIcon } from "../pits/PitMark";
import { isPit, type PitState } from "../pits/Plan";
import { useBook } from "../state/book";
import { SeverityIcon } from "../ui/findings";
import { Empty } from "../ui/notices";

/** Latin letters that look like Cyrillic ones, so that either keyboard finds a pit. */
const LOOKALIKES = new Map([..."abcehkmoptx"].map((latin, index) => [latin, "авсенкмортх"[index]]));

function searchable(text: string): string {
  return [...text.toLowerCase().replace(/[\s/.-]/g, "")].map((letter) => LOOKALIKES.get(letter) ?? letter).join("");
}

export function PitsPage() {
  const book = useBook();
  const [wanted, setWanted] = useState("");
  const all = book.loaded.elements.filter(isPit);
  if (!all.length) return <NoPits />;
  const pits = all.filter((pit) => searchable(pit.design.code).includes(searchable(wanted)));
  const at = (...stages: string[]) => pits.filter((pit) => stages.includes(pit.summary.stage ?? ""));
  return (
    <div class="page">
      <input
        type="search"
        placeholder={t("Номер котлована", "Pit number")}
        aria-label={t("Найти котлован", "Find a pit")}
        value={wanted}
        onInput={(event) => setWanted(event.currentTarget.value)}
      />
      <Group title={t("В работе", "Under way")} pits={at("set_up", "tamping", "stone")} />
      <Group title={t("Ждут бетона", "Await concrete")} pits={at("ready")} />
      <Group title={t("Не начаты", "Not begun")} pits={at("planned")} />
      <Group title={t("Готовы", "Built")} pits={at("concreted")} />
      {!pits.length && <Empty title={t("Такого номера нет", "No pit has that number")} />}
    </div>
  );
}

function waitOf({ until }: Advice): string {
  return until ? `${t("можно", "may start")} ${fromNow(until)}` : t("ждёт соседа", "waits for a neighbour");
}

function Group({ title, pits }: { title: string; pits: PitState[] }) {
  const book = useBook();
  if (!pits.length) return null;
  return (
    <section>
      <h2>
        {title} <span class="muted">{pits.length}</span>
      </h2>
      <div class="pit-cards">
        {pits.map(({ design, summary }) => {
          const due = summary.due[0]?.due_at;
          const toKeypad = book.site.role === "foreman" && summary.stage !== "concreted";
          const section = design.section && `${t("захв.", "section")} ${design.section}`;
          const idle = summary.stage === "planned" || summary.stage === "concreted";
          return (
            <a
              key={design.code}
              class="card pit-card"
              href={(toKeypad ? tampingLink : elementLink)(book.code, design.code)}
            >
              <strong>{design.code}</strong>
              {summary.worst ? (
                <SeverityIcon severity={summary.worst} />
              ) : summary.wait ? (
                <Hourglass class="severity warning" />
              ) : (
                <PitIcon stage={summary.stage} />
              )}
              <span class="muted small">
                {summary.wait
                  ? waitOf(summary.wait)
                  : idle
                    ? [design.pit_type, section].filter(Boolean).join(" · ")
                    : summary.stage === "ready" && due
                      ? `${t("срок", "due")} ${fromNow(due)}`
                      : stageName(summary.stage ?? "planned")}
              </span>
            </a>
          );
        })}
      </div>
    </section>
  );
}

export function NoPits() {
  const book = useBook();
  return (
    <Empty title={t("На объекте ещё нет котлованов", "The site has no pits yet")}>
      {book.supervised ? (
        <>
          <p>
            {t(
              "Задайте тип котлована и сетку осей, затем добавьте людей.",
              "Enter a pit type and a grid of axes, then add the people.",
            )}
          </p>
          <a class="button primary" href={siteLink(book.code, "new-pits")}>
            {t("Добавить котлованы", "Add pits")}
          </a>
        </>
      ) : (
        <p>{t("Попросите технадзор внести проект.", "Ask the supervisor to enter the design.")}</p>
      )}
    </Empty>
  );
}
