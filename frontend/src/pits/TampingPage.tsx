import { ArrowLeft } from "lucide-preact";
import { useLocation } from "preact-iso";
import type { Entry, Pit, Values } from "../api/types";
import { kindTitle, withUnit } from "../forms/fields";
import { t } from "../i18n/language";
import { spell } from "../i18n/numbers";
import { elementLink, siteLink } from "../links";
import { Notices } from "../offline/Notices";
import { ElementPage } from "../pages/ElementPage";
import { useBook } from "../state/book";
import type { LiveStory } from "../state/chronicle";
import { useAction, useRemembered, useStory } from "../state/hooks";
import { author, me } from "../state/session";
import { QueueBadge } from "../ui/Frame";
import { SeverityIcon } from "../ui/findings";
import { Loading, Problems } from "../ui/notices";
import { AdviceBanner } from "./AdviceBanner";
import { Curve } from "./Curve";
import { LastEntry } from "./LastEntry";
import { Pad } from "./Pad";
import { carryOver, nextStep, type StepName, slipsIn, stepOf } from "./steps";
import { latest, stoneIn } from "./trace";
import { useWakeLock } from "./useWakeLock";

export function TampingPage() {
  const code = useLocation().query.code ?? "";
  const book = useBook();
  const { story, problems } = useStory(code);
  if (!story) return <Loading problems={problems} />;
  if (story.design.type !== "pit" || !book.mayLog("blows")) return <ElementPage />;
  return <Tamping key={code} pit={story.design} story={story} />;
}

function Tamping({ pit, story }: { pit: Pit; story: LiveStory }) {
  const book = useBook();
  const keepsake = (what: string) => ({ key: `draft:${book.code}:${pit.code}:${what}`, basis: story.latest?.id ?? "" });
  // A step that was picked by hand holds until the next entry, across a reload too.
  const [picked, setPicked] = useRemembered<{ step?: StepName; finishing?: boolean }>(keepsake("step"));
  const { step: chosen, finishing = false } = picked ?? {};
  useWakeLock();
  const stoneDone = useAction();
  const { standing, verdict } = story;
  const name = chosen ?? nextStep(pit, standing);
  const reached = verdict?.advice?.tone === "stop";
  const stoneIsShort = (verdict?.results.stone_m3 ?? 0) < (pit.stone_m3 ?? 0);

  function choose(step?: StepName) {
    setPicked(step && { step });
  }

  async function log(values: Values) {
    await book.log({ ...values, element: pit.code });
    carryOver(book.code, values);
    choose(undefined);
  }

  const goTo = (step: StepName, label: string, urged = false) => (
    <button type="button" class={urged ? "urged" : undefined} onClick={() => choose(step)}>
      {label}
    </button>
  );

  return (
    <main class="tamping">
      <Heading pit={pit} story={story} />
      <StepTabs pit={pit} standing={standing} current={name} onChoose={choose} />
      <Notices site={book.code} quietly />
      <AdviceBanner story={story} />
      <Curve pit={pit} story={story} />
      <LastEntry entry={story.latest} onChanged={() => choose(undefined)} />
      {name === "built" ? (
        <div class="pad built">
          <a class="button primary" href={siteLink(book.code, "pits")}>
            {t("К следующему котловану", "To the next pit")}
          </a>
        </div>
      ) : (
        <Pad
          key={name}
          element={pit.code}
          step={stepOf(name, book.code, standing, finishing)}
          keepsake={keepsake(name)}
          slipsIn={(values) => slipsIn(values, pit, standing)}
          onSave={log}
          onSavedInFull={() => choose(undefined)}
        >
          {name === "setup" && goTo("blows", t("Сразу к ударам", "Straight to the blows"))}
          {name === "blows" && (
            <>
              <button
                type="button"
                aria-pressed={finishing}
                onClick={() => setPicked({ step: name, finishing: !finishing })}
              >
                {t("Доуплотняющий удар", "Finishing blow")}
              </button>
              {goTo("tamping_done", t("Завершить котлован", "Finish the pit"), reached)}
            </>
          )}
          {name === "tamping_done" && goTo("blows", t("Назад к ударам", "Back to the blows"))}
          {name === "portion" &&
            latest(standing, "portion") &&
            goTo("ramming", t("Назад к ударам", "Back to the blows"))}
          {name === "ramming" && (
            <>
              {goTo("portion", t("Следующая порция", "Next portion"), reached && stoneIsShort)}
              <button
                type="button"
                class={reached && !stoneIsShort ? "urged" : undefined}
                disabled={stoneDone.busy}
                onClick={() => stoneDone.run(() => log({ kind: "stone_done" }))}
              >
                {kindTitle("stone_done")}
              </button>
              <Problems problems={stoneDone.problems} />
            </>
          )}
          {name === "concreting" && (
            <a class="button" href={siteLink(book.code, "pits")}>
              {t("Бетон позже: к другим котлованам", "Concrete later: to the other pits")}
            </a>
          )}
        </Pad>
      )}
    </main>
  );
}

function Heading({ pit, story }: { pit: Pit; story: LiveStory }) {
  const book = useBook();
  const findings = story.verdict?.findings ?? [];
  return (
    <header class="top-bar">
      <a href={siteLink(book.code, "pits")} aria-label={t("К котлованам", "To the pits")}>
        <ArrowLeft />
      </a>
      <div class="title">
        <h1>{pit.code}</h1>
        {Boolean(pit.stone_m3) && (
          <span class="wide-only">
            {t("щебень", "stone")} {withUnit(`${spell(stoneIn(story.standing))} / ${spell(pit.stone_m3 ?? 0)}`, "m3")}
          </span>
        )}
        {author.value !== me.value?.name && <span>{author.value}</span>}
      </div>
      <QueueBadge />
      <a class="to-journal" href={elementLink(book.code, pit.code)}>
        {findings[0] && (
          <span class="count">
            <SeverityIcon severity={findings[0].severity} /> {findings.length}
          </span>
        )}
        {t("Журнал", "Journal")}
      </a>
    </header>
  );
}

function StepTabs(props: { pit: Pit; standing: Entry[]; current: StepName; onChoose: (step: StepName) => void }) {
  const begun = latest(props.standing, "portion") !== undefined;
  const tabs: [string, StepName, ...StepName[]][] = [
    [t("Установка", "Set-up"), "setup"],
    [t("Удары", "Blows"), "blows", "tamping_done"],
    [t("Щебень", "Stone"), begun ? "ramming" : "portion", "portion"],
    [t("Бетон", "Concrete"), "concreting", "built"],
  ];
  return (
    <nav class="step-tabs" aria-label={t("Этапы", "Steps")}>
      {tabs.map(([label, ...steps]) => (
        <button
          key={label}
          type="button"
          aria-pressed={steps.includes(props.current)}
          onClick={() => props.onChoose(steps[0])}
        >
          {label}
        </button>
      ))}
    </nav>
  );
}
