import { CircleAlert, CircleUserRound, CloudCheck, CloudOff, CloudUpload } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { switchLanguage, t } from "../i18n/language";
import { queue } from "../state/outbox";
import { sendingTrouble } from "../state/sender";
import { me, session } from "../state/session";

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
      <button type="button" onClick={switchLanguage} lang={t("en", "ru")} aria-label={t("English", "Русский")}>
        {t("EN", "РУ")}
      </button>
      {me.value && (
        <a href="/account" aria-label={t("Профиль", "Account")}>
          <CircleUserRound />
          <span class="wide-only">{me.value.name}</span>
        </a>
      )}
    </header>
  );
}

export function QueueBadge() {
  const refused = queue.value.filter((item) => item.refused).length;
  const waiting = queue.value.length - refused;
  if (refused) {
    return (
      <a class="queue-badge refused" href="/queue">
        <CircleAlert /> {t("Не принято", "Refused")}: {refused}
        {waiting > 0 && ` (+${waiting})`}
      </a>
    );
  }
  if (waiting) {
    return (
      <a class="queue-badge waiting" href="/queue">
        {sendingTrouble.value ? <CloudOff /> : <CloudUpload />} {t("В очереди", "Waiting")}: {waiting}
      </a>
    );
  }
  return (
    <a class="queue-badge" href="/queue" aria-label={t("Всё отправлено", "All sent")}>
      <CloudCheck /> <span class="wide-only">{t("Всё отправлено", "All sent")}</span>
    </a>
  );
}
