import { DatabaseBackup, Download } from "lucide-preact";
import { answer, client } from "../../../base/api/client";
import type { Problem } from "../../../base/api/types";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { t } from "../../../base/language/language";
import { dayAndTime, fromNow, span } from "../../../base/language/times";

const LATEST = "/api/v1/backups/latest";

const OVERDUE: Problem = {
  place: "",
  message: {
    ru: "очередная копия не сделана. Сделайте её сейчас: если не выйдет, здесь появится причина",
    en: "the next backup is overdue. Make one now: if that fails, the cause shows here",
  },
};

export function Backups() {
  const state = useLoaded("backups", () => answer(client.GET("/api/v1/backups")));
  const { busy, problems, run } = useAction();
  const { last, every_hours: hours, folder } = state.value ?? {};

  async function makeAndDownload() {
    await answer(client.POST("/api/v1/backups", { fetch })); // with no time limit: it may take many minutes
    // By a link, so that the browser writes it to disk as it comes.
    Object.assign(document.createElement("a"), { href: LATEST, download: "" }).click();
    await state.reload();
  }

  return (
    <section class="card">
      <h2>{t("Резервные копии", "Backups")}</h2>
      {state.value && (
        <>
          <p role="status">
            {last
              ? `${t("Последняя", "The last")}: ${dayAndTime(last.made_at)} (${fromNow(last.made_at)}), ${fileSize(last.size)}`
              : t("Копий ещё нет", "There is no backup yet")}
          </p>
          <p class="muted">
            {hours
              ? t(
                  `Сервер делает копию раз в ${span(hours * 60)} в папке ${folder}.`,
                  `The server makes one every ${span(hours * 60)} in ${folder}.`,
                )
              : t("Сам сервер копий не делает.", "The server makes none by itself.")}{" "}
            {t(
              "Храните копию и на другом диске, под замком: в ней все данные и ключи сервера.",
              "Keep one on another disk too, locked away: it holds all of the server's data and keys.",
            )}
          </p>
        </>
      )}
      <Problems problems={[...(last?.overdue ? [OVERDUE] : []), ...problems, ...state.problems]} />
      <div class="actions">
        <button type="button" class="primary" disabled={busy} onClick={() => run(makeAndDownload)}>
          <DatabaseBackup /> {busy ? t("Делаем копию…", "Backing up…") : t("Сделать и скачать", "Back up and download")}
        </button>
        {last && (
          <a class="button" href={LATEST} download>
            <Download /> {t("Скачать последнюю", "Download the last")}
          </a>
        )}
      </div>
    </section>
  );
}

function fileSize(bytes: number): string {
  const [size, unit] = bytes < 1e6 ? [1e3, "kilobyte"] : bytes < 1e9 ? [1e6, "megabyte"] : [1e9, "gigabyte"];
  return (bytes / size).toLocaleString(t("ru", "en"), { style: "unit", unit, maximumSignificantDigits: 3 });
}
