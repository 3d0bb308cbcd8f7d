import { Calculator, Check, CircleDashed, Pencil, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Verdict } from "../api/types";
import { ElementDialog } from "../design/ElementDialog";
import { facts } from "../forms/describe";
import { NewEntryDialog } from "../forms/EntryDialog";
import { kindTitle, typeFields, withUnit } from "../forms/fields";
import { say, t } from "../i18n/language";
import { authorName, stageName } from "../i18n/names";
import { spell } from "../i18n/numbers";
import { dayAndTime } from "../i18n/times";
import { tampingLink } from "../links";
import { PhotoButton } from "../photos/PhotoButton";
import { AdviceBanner } from "../pits/AdviceBanner";
import { Curve } from "../pits/Curve";
import { useBook } from "../state/book";
import type { LiveStory } from "../state/chronicle";
import { useStory } from "../state/hooks";
import { catalogue } from "../state/session";
import { Dialog } from "../ui/Dialog";
import { FindingList } from "../ui/findings";
import { Loading } from "../ui/notices";
import { Journal } from "./Journal";

/** An element's whole story. */
export function ElementPage() {
  const code = useLocation().query.code ?? "";
  const book = useBook();
  const { story, problems, reload } = useStory(code);
  if (!story) return <Loading problems={problems} />;
  const { design, verdict } = story;
  const type = catalogue().types[design.type];
  return (
    <div class="page element">
      <header class="page-heading">
        <div class="grow">
          <h1>{design.code}</h1>
          <p class="muted">
            {[type && say(type.title), verdict?.stage && stageName(verdict.stage)].filter(Boolean).join(" · ")}
          </p>
        </div>
        {design.type === "pit" && book.mayLog("blows") && (
          <a class="button primary" href={tampingLink(book.code, code)}>
            <Calculator class="wide-only" /> {t("Вести замеры", "Log readings")}
          </a>
        )}
        <AddEntry element={code} type={design.type} />
        <PhotoButton of={{ element: code }} />
      </header>
      <div class="column">
        {verdict?.stage !== "concreted" && <AdviceBanner story={story} />}
        {verdict && verdict.findings.length > 0 && (
          <section class="card flush" aria-label={t("Замечания", "Findings")}>
            <FindingList findings={verdict.findings} entries={story.standing} />
          </section>
        )}
        {design.type === "pit" && (
          <section class="card flush">
            {verdict && <Results results={verdict.results} designStone={design.stone_m3} />}
            <Curve pit={design} story={story} />
          </section>
        )}
        {verdict && <Checks verdict={verdict} />}
        <DesignFacts story={story} onChanged={reload} />
      </div>
      <section class="column">
        <h2>{t("Журнал", "Journal")}</h2>
        <div class="card flush">
          <Journal story={story} />
        </div>
      </section>
    </div>
  );
}

function Results({ results, designStone }: { results: Verdict["results"]; designStone?: number }) {
  const { total_blows = 0, depth_m = 0, stone_m3 = 0 } = results;
  return (
    <dl class="results">
      <div>
        <dt>{t("Глубина дна", "Bottom")}</dt>
        <dd>{withUnit(spell(depth_m * 100), "cm")}</dd>
      </div>
      <div>
        <dt>{t("Ударов по грунту", "Blows on soil")}</dt>
        <dd>{total_blows}</dd>
      </div>
      {Boolean(designStone || stone_m3) && (
        <div>
          <dt>{t("Щебень", "Stone")}</dt>
          <dd>{withUnit(`${spell(stone_m3)} / ${spell(designStone ?? 0)}`, "m3")}</dd>
        </div>
      )}
    </dl>
  );
}

function AddEntry({ element, type }: { element: string; type: string }) {
  const book = useBook();
  const [open, setOpen] = useState<{ kind?: string }>();
  const kinds = Object.entries(catalogue().kinds).filter(([kind, { of }]) => of === type && book.mayLog(kind));
  const show = (kind?: string) => setOpen({ kind });
  const close = () => setOpen(undefined);
  if (!kinds.length) return null;
  return (
    <>
      <button type="button" onClick={() => show()}>
        <Plus /> {t("Запись", "Entry")}
      </button>
      {open?.kind && <NewEntryDialog element={element} kind={open.kind} onClose={close} />}
      {open && !open.kind && (
        <Dialog title={t("Что записать", "What to log")} onClose={close}>
          <div class="fields">
            {kinds.map(([kind]) => (
              <button key={kind} type="button" onClick={() => show(kind)}>
                {kindTitle(kind)}
              </button>
            ))}
          </div>
        </Dialog>
      )}
    </>
  );
}

function Checks({ verdict }: { verdict: Verdict }) {
  const { not_checked, passed } = verdict;
  if (not_checked.length + passed.length === 0) return null;
  return (
    <section class="card">
      <details hidden={not_checked.length === 0}>
        <summary>
          {t("Не проверено", "Not checked")}: {not_checked.length}
        </summary>
        <ul class="checks">
          {not_checked.map((lack) => (
            <li key={lack.rule}>
              <CircleDashed class="muted" />
              <div>
                {say(lack.title)}
                <p class="muted small">
                  {t("Не хватает", "Missing")} — {say(lack.missing)}
                </p>
              </div>
            </li>
          ))}
        </ul>
      </details>
      <details>
        <summary>
          {t("В норме", "Passed")}: {passed.length}
        </summary>
        <ul class="checks">
          {passed.map((id) => {
            const rule = catalogue().rules[id];
            return (
              <li key={id}>
                <Check class="severity passed" /> {rule && say(rule.title)}
              </li>
            );
          })}
        </ul>
      </details>
    </section>
  );
}

function DesignFacts({ story, onChanged }: { story: LiveStory; onChanged: () => void }) {
  const book = useBook();
  const [editing, setEditing] = useState(false);
  const fields = typeFields(story.design.type).filter(({ name }) => name !== "code");
  return (
    <section class="card">
      <details open={story.design.type !== "pit"}>
        <summary>{t("Проект", "Design")}</summary>
        <dl class="facts">
          {facts(fields, story.design).map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        {book.supervised && (
          <button type="button" onClick={() => setEditing(true)}>
            <Pencil /> {t("Изменить проект", "Change the design")}
          </button>
        )}
      </details>
      {story.changes.map(({ seq, design, reason, sender, received_at }, index) => {
        const before = new Map(facts(fields, story.changes[index - 1]?.design ?? {}));
        const after = new Map(facts(fields, design ?? {}));
        const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
          (key) => before.get(key) !== after.get(key),
        );
        return (
          reason && (
            <p key={seq} class="reason small">
              {dayAndTime(received_at, book.site.timezone)}, {authorName({ sender })}: {reason}.{" "}
              {changed.map((label) => `${label}: ${before.get(label) ?? "—"} → ${after.get(label) ?? "—"}`).join("; ")}
            </p>
          )
        );
      })}
      {editing && (
        <ElementDialog
          type={story.design.type}
          design={story.design}
          removable={story.entries.length === 0}
          onClose={() => setEditing(false)}
          onSaved={onChanged}
        />
      )}
    </section>
  );
}
