import type { Entry, Pit, Values } from "../api/types";
import { FieldScreen, type Tab } from "../field/FieldScreen";
import { LastEntry } from "../field/LastEntry";
import { Pad } from "../field/Pad";
import { kindTitle, withUnit } from "../forms/fields";
import { t } from "../i18n/language";
import { spell } from "../i18n/numbers";
import { siteLink } from "../links";
import { useBook } from "../state/book";
import type { LiveStory } from "../state/chronicle";
import { useAction, useRemembered } from "../state/hooks";
import { Problems } from "../ui/notices";
import { Curve } from "./Curve";
import { carryOver, nextStep, type StepName, slipsIn, stepOf } from "./steps";
import { latest, stoneIn } from "./trace";

export function Tamping({ pit, story }: { pit: Pit; story: LiveStory }) {
  const book = useBook();
  const keepsake = (what: string) => ({ key: `draft:${book.code}:${pit.code}:${what}`, basis: story.latest?.id ?? "" });
  // A step that was picked by hand holds until the next entry, across a reload too.
  const [picked, setPicked] = useRemembered<{ step?: StepName; finishing?: boolean }>(keepsake("step"));
  const { step: chosen, finishing = false } = picked ?? {};
  const stoneDone = useAction();
  const { standing, verdict } = story;
  const name = chosen ?? nextStep(pit, standing);
  const reached = verdict?.advice?.tone === "stop";
  const stoneIsShort = Number(verdict?.results.stone_m3 ?? 0) < (pit.stone_m3 ?? 0);
  const stone = pit.stone_m3
    ? `${t("щебень", "stone")} ${withUnit(`${spell(stoneIn(standing))} / ${spell(pit.stone_m3)}`, "m3")}`
    : undefined;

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
    <FieldScreen story={story} subtitle={stone} tabs={tabsOf(standing)} step={name} onStep={choose}>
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
          step={stepOf(name, pit, book.code, standing, finishing)}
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
          {name === "concreting" &&
            stoneIsShort &&
            verdict?.advice?.tone === "fix" &&
            goTo("portion", t("Добавить щебень", "Add stone"), true)}
          {name === "concreting" && (
            <a class="button" href={siteLink(book.code, "pits")}>
              {t("Бетон позже: к другим котлованам", "Concrete later: to the other pits")}
            </a>
          )}
        </Pad>
      )}
    </FieldScreen>
  );
}

function tabsOf(standing: Entry[]): Tab<StepName>[] {
  return [
    [t("Установка", "Set-up"), "setup"],
    [t("Удары", "Blows"), "blows", "tamping_done"],
    [t("Щебень", "Stone"), latest(standing, "portion") ? "ramming" : "portion", "portion"],
    [t("Бетон", "Concrete"), "concreting", "built"],
  ];
}
