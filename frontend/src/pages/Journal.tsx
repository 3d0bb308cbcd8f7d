import { CloudUpload, Pencil } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Entry } from "../api/types";
import { describe } from "../forms/describe";
import { CorrectionDialog } from "../forms/EntryDialog";
import { Form } from "../forms/Form";
import { ownField } from "../forms/fields";
import { t } from "../i18n/language";
import { dayAndTime } from "../i18n/times";
import { type LiveStory, useBook } from "../state/book";
import { Dialog } from "../ui/Dialog";
import { SeverityIcon } from "../ui/findings";

/** Every entry of one element. A replaced one stays in view, struck through. */
export function Journal({ story }: { story: LiveStory }) {
  const book = useBook();
  const [corrected, setCorrected] = useState<Entry>();
  const standing = new Set(story.standing.map((entry) => entry.id));
  const findings = story.verdict?.findings ?? [];
  const rivals = findings.find((finding) => finding.rule === "entry.conflict")?.entries ?? [];
  const close = () => setCorrected(undefined);
  if (!story.entries.length) return <p class="row muted">{t("Записей пока нет", "No entries yet")}</p>;
  return (
    <>
      <ol class="rows journal">
        {story.entries.map((entry) => {
          const { gist, rest } = describe(entry);
          const finding = findings.find(({ entries }) => entries.includes(entry.id));
          const open = standing.has(entry.id) || rivals.includes(entry.id);
          const replaced = !standing.has(entry.id) && !entry.void;
          return (
            <li key={entry.id} class={standing.has(entry.id) ? "row" : "row set-aside"}>
              <div class="when muted small">
                <time dateTime={entry.at}>{dayAndTime(entry.at, book.site.timezone)}</time>
                <span>{entry.author ?? entry.sender}</span>
              </div>
              <div class="grow">
                {replaced ? <del>{gist}</del> : <strong>{gist}</strong>}
                {rest && <p class="muted small">{rest}</p>}
                {entry.note && <p class="small">{entry.note}</p>}
                {entry.replaces && (
                  <p class="reason small">
                    {entry.void ? t("Причина", "Reason") : t("Исправление", "Correction")}: {entry.reason}
                  </p>
                )}
              </div>
              {entry.seq === undefined && (
                <CloudUpload role="img" aria-hidden={false} aria-label={t("Ещё не отправлено", "Not sent yet")} />
              )}
              {finding && <SeverityIcon severity={finding.severity} />}
              {open && book.mayLog(entry.kind) && (
                <button
                  type="button"
                  class="quiet"
                  onClick={() => setCorrected(entry)}
                  aria-label={`${t("Исправить", "Correct")}: ${gist}`}
                >
                  <Pencil />
                </button>
              )}
            </li>
          );
        })}
      </ol>
      {corrected && !corrected.void && <CorrectionDialog entry={corrected} onClose={close} />}
      {corrected?.void && (
        <Dialog title={t("Снять отмену", "Take back the withdrawal")} onClose={close}>
          <Form
            fields={[ownField("reason", "Причина", "Reason", { sort: "words" })]}
            onSave={({ reason }) => book.withdraw(corrected, String(reason)).then(close)}
          />
        </Dialog>
      )}
    </>
  );
}
