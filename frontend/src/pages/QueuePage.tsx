import { describe } from "../forms/describe";
import { t } from "../i18n/language";
import { dayAndTime } from "../i18n/times";
import { useAction } from "../state/hooks";
import { type Queued, queue, settle } from "../state/outbox";
import { send, sendingTrouble } from "../state/sender";
import { TopBar } from "../ui/Frame";
import { Empty, Problems } from "../ui/notices";

/** The entries that the server does not have yet. */
export function QueuePage() {
  const { problems, run } = useAction();
  const retry = (item: Queued) => settle([], [{ ...item, refused: undefined }]).then(send);
  return (
    <>
      <TopBar />
      <main class="page narrow">
        <header class="page-heading">
          <h1 class="grow">{t("Очередь отправки", "Waiting to be sent")}</h1>
          <button type="button" onClick={() => history.back()}>
            {t("Назад", "Back")}
          </button>
          {queue.value.length > 0 && (
            <button type="button" class="primary" onClick={send}>
              {t("Отправить сейчас", "Send now")}
            </button>
          )}
        </header>
        <Problems problems={[...(sendingTrouble.value ?? []), ...problems]} />
        {!queue.value.length && <Empty title={t("Все записи на сервере", "The server has every entry")} />}
        {queue.value.map((item) => (
          <section key={item.order} class="card">
            <h3>
              <span class="code">{item.entry.element}</span>
              {describe(item.entry).gist}
            </h3>
            <p class="muted small">{[item.site, dayAndTime(item.entry.at), item.entry.author].join(" · ")}</p>
            <Problems problems={item.refused} />
            {item.refused && (
              <div class="actions">
                <button type="button" onClick={() => run(() => retry(item))}>
                  {t("Отправить ещё раз", "Send it again")}
                </button>
              </div>
            )}
          </section>
        ))}
      </main>
    </>
  );
}
