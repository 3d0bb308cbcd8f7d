import { ArrowDown, CircleCheck, CloudOff, Hand, Hourglass, LoaderCircle, OctagonX } from "lucide-preact";
import type { Verdict } from "../api/types";
import { say, t } from "../i18n/language";
import { dayAndTime, fromNow } from "../i18n/times";
import { useBook } from "../state/book";
import { sendingTrouble } from "../state/sender";

const ICONS = { go: ArrowDown, stop: Hand, fix: OctagonX, wait: Hourglass, done: CircleCheck };

/** The one line that the crew acts on. */
export function AdviceBanner({ verdict }: { verdict: Verdict | undefined }) {
  const { timezone } = useBook().site;
  if (!verdict) return <Unjudged />;
  if (!verdict.advice) return null;
  const { tone, headline, detail, until } = verdict.advice;
  const Icon = ICONS[tone];
  const deadline = until && `${t("до", "until")} ${dayAndTime(until, timezone)} (${fromNow(until)})`;
  return (
    <div class={`advice ${tone}`} role="status">
      <Icon />
      <div>
        <strong>{say(headline)}</strong>
        <p>{[detail && say(detail), deadline].filter(Boolean).join(" — ")}</p>
      </div>
    </div>
  );
}

function Unjudged() {
  const cutOff = sendingTrouble.value !== undefined;
  return (
    <div class="advice unjudged" role="status">
      {cutOff ? <CloudOff /> : <LoaderCircle />}
      <div>
        <strong>{cutOff ? t("Сохранено, не проверено", "Saved, not checked") : t("Проверяем…", "Checking…")}</strong>
        <p>{cutOff && t("Запись уйдёт, когда появится связь", "The entry will go when the link is back")}</p>
      </div>
    </div>
  );
}
