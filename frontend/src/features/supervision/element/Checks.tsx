import { Check, CircleDashed } from "lucide-preact";
import type { Verdict } from "../../../base/api/types";
import { say, t } from "../../../base/language/language";
import { dayAndTime } from "../../../base/language/times";
import { useBook } from "../../../data/journal/book";
import { catalogue } from "../../../data/session/session";

export function Checks({ verdict }: { verdict: Verdict }) {
  const { timezone } = useBook().site;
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
                  {lack.due_at && `; ${t("срок", "due")} ${dayAndTime(lack.due_at, timezone)}`}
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
