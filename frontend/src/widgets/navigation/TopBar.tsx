import { CircleAlert, CircleUserRound, CloudCheck, CloudOff, CloudUpload } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { online } from "../../base/api/client";
import { switchLanguage, t } from "../../base/language/language";
import { author, me, session } from "../../data/session/session";
import { photosDue, queue, refusedPhotos } from "../../data/sync/outbox";
import { sendingTrouble } from "../../data/sync/sender";

/** The bar at the top of every page. */
export function TopBar({ children }: { children?: ComponentChildren }) {
  return (
    <header class="top-bar">
      <a class="home" href="/sites" aria-label={t("Все объекты", "All sites")}>
        <img src="/icon.svg" alt="" />
      </a>
      <div class="title">{children ?? "Groundlog"}</div>
      {session.value?.demo && <span class="demo-mark">{t("Демо", "Demo")}</span>}
      {(me.value || queue.value.length > 0) && <QueueBadge />}
      <button type="button" onClick={switchLanguage} lang={t("en", "ru")} aria-label={t("EN: English", "РУ: Русский")}>
        {t("EN", "РУ")}
      </button>
      {me.value && (
        <a href="/account" aria-label={`${t("Профиль", "Account")}: ${author.value}`}>
          <CircleUserRound />
          <span class="wide-only">{author.value}</span>
        </a>
      )}
    </header>
  );
}

export function QueueBadge() {
  const refused = queue.value.filter((item) => item.refused).length + refusedPhotos.value.length;
  // A photo counts once: as its entry, and then as its file.
  const waiting = queue.value.length - refused + photosDue.value.length;
  if (refused) {
    return (
      <a class="queue-badge refused" href="/queue">
        <CircleAlert />{" "}
        <span>
          <span class="wide-only">{t("Не принято", "Refused")}: </span>
          {refused}
        </span>
        {waiting > 0 && ` (+${waiting})`}
      </a>
    );
  }
  if (waiting) {
    return (
      <a class="queue-badge waiting" href="/queue">
        {sendingTrouble.value ? <CloudOff /> : <CloudUpload />}{" "}
        <span>
          <span class="wide-only">{t("В очереди", "Waiting")}: </span>
          {waiting}
        </span>
      </a>
    );
  }
  return (
    <a class="queue-badge" href="/queue" aria-label={t("Всё отправлено", "All sent")}>
      {online.value ? <CloudCheck /> : <CloudOff />} <span class="wide-only">{t("Всё отправлено", "All sent")}</span>
    </a>
  );
}
