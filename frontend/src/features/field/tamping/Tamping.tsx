import type { Entry, Pit, Values } from "../../../base/api/types";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useSettled } from "../../../base/hooks/useSettled";
import { t } from "../../../base/language/language";
import { spell } from "../../../base/language/numbers";
import { elementLink, siteLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import type { LiveStory } from "../../../data/journal/chronicle";
import { kindTitle, withUnit } from "../../../data/records/fields";
import { latest, stoneIn } from "../../../data/works/trace";
import { FieldScreen, type Tab } from "../../../widgets/keypad/FieldScreen";
import { LastEntry } from "../../../widgets/keypad/LastEntry";
import { Pad } from "../../../widgets/keypad/Pad";
import { Curve } from "../../../widgets/sheets/Curve";
import { carryOver, type StepName, slipsIn, stepOf } from "./steps";
import { useStep } from "./useStep";
import { labelOfWay, waysFrom } from "./ways";

export function Tamping({ pit, story }: { pit: Pit; story: LiveStory }) {
  const book = useBook();
  const keepsake = (what: string) => ({ key: `draft:${book.code}:${pit.code}:${what}`, basis: story.latest?.id ?? "" });
  const step = useStep(pit, story, keepsake("step"));
  const { name, asked, finishing } = step;
  const settled = useSettled(name);
  const stoneDone = useAction();
  const { standing } = story;
  const stone = pit.stone_m3
    ? `${t("щебень", "stone")} ${withUnit(`${spell(stoneIn(standing))} / ${spell(pit.stone_m3)}`, "m3")}`
    : undefined;

  async function log(values: Values) {
    await book.log({ ...values, element: pit.code });
    carryOver(book.code, values);
    step.saved(values.kind);
  }

  const endStone = (look?: string) => (
    <button
      key="stone_done"
      type="button"
      class={look}
      disabled={stoneDone.busy}
      onClick={() => stoneDone.run(() => log({ kind: "stone_done" }))}
    >
      {kindTitle("stone_done")}
    </button>
  );
  const ways = waysFrom(name, asked, step.guess, standing).map((way) => {
    const look = way === asked ? "urged" : undefined;
    return way === "stone_done" && (name === "ramming" || name === "portion") ? (
      endStone(look)
    ) : (
      <button key={way} type="button" class={look} onClick={() => step.choose(way)}>
        {labelOfWay(name, way, standing)}
      </button>
    );
  });
  const toPits = (label: string, look = "") => (
    <a class={`button ${look}`} href={siteLink(book.code, "pits")}>
      {label}
    </a>
  );
  const toNextPit = t("К следующему котловану", "To the next pit");

  return (
    <FieldScreen story={story} subtitle={stone} tabs={tabsOf(standing)} step={name} onStep={step.choose}>
      <Curve pit={pit} story={story} />
      <LastEntry entry={story.latest} onChanged={step.release} />
      {name === "built" || name === "review" || name === "stone_done" ? (
        <fieldset class="pad built" disabled={!settled}>
          <Problems problems={stoneDone.problems} />
          {name === "built" && toPits(toNextPit, "primary")}
          {name === "stone_done" && endStone("primary")}
          {name === "review" && (
            <a class="button primary" href={elementLink(book.code, pit.code)}>
              {t("Открыть замечания и журнал", "Open the findings and journal")}
            </a>
          )}
          <div class="pad-actions">{ways}</div>
        </fieldset>
      ) : (
        <Pad
          key={name}
          element={pit.code}
          step={stepOf(name, pit, book.code, standing, finishing)}
          keepsake={keepsake(name)}
          slipsIn={(values) => slipsIn(values, pit, standing)}
          onSave={log}
          onSavedInFull={() => step.saved(undefined)}
          onInUse={step.hold}
        >
          {(name === "blows" || (name === "tamping_done" && !latest(standing, "blows")?.finishing)) && (
            <button
              type="button"
              aria-pressed={name === "blows" ? finishing : undefined}
              onClick={() => step.choose("blows", !finishing)}
            >
              {t("Доуплотняющий удар", "Finishing blow")}
            </button>
          )}
          {ways}
          {name === "concreting" && ways.length < 2 && toPits(t("Бетон позже", "Concrete later"))}
          {name === "top_survey" && toPits(toNextPit)}
          <Problems problems={stoneDone.problems} />
        </Pad>
      )}
    </FieldScreen>
  );
}

function tabsOf(standing: Entry[]): Tab<StepName>[] {
  return [
    [t("Установка", "Set-up"), "setup", "setting_out"],
    [t("Удары", "Blows"), "blows", "tamping_done", "pit_survey"],
    [t("Щебень", "Stone"), latest(standing, "portion") ? "ramming" : "portion", "portion", "stone_done"],
    [t("Бетон", "Concrete"), "concreting", "top_survey", "built"],
  ];
}
