import { Plus, Send } from "lucide-preact";
import { useState } from "preact/hooks";
import type { components } from "../../../../generated/schema";
import { answer, client } from "../../../base/api/client";
import type { Site, Values } from "../../../base/api/types";
import { Choices } from "../../../base/controls/Choices";
import { Dialog } from "../../../base/controls/Dialog";
import { Empty, Loading, Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { type Language, language, say, t } from "../../../base/language/language";
import { dayAndTime } from "../../../base/language/times";
import { ownField } from "../../../data/records/fields";
import { session } from "../../../data/session/session";
import { listSites } from "../../../data/session/sites";
import { Form } from "../../../widgets/forms/Form";
import { TopBar } from "../../../widgets/navigation/TopBar";
import { urlOf, type Way, wayFields, wayNames } from "./ways";

type Address = components["schemas"]["NoticeAddress"];

const ADDRESSES = "/api/v1/notices/addresses";
const LANGUAGES = { ru: { ru: "Русский", en: "Russian" }, en: { ru: "Английский", en: "English" } };
/** No site's code has two spaces in a row. */
const EVERY_SITE = "every  site";

export function NoticesPage() {
  const loaded = useLoaded("notices", () => Promise.all([answer(client.GET(ADDRESSES)), listSites()]));
  const [adding, setAdding] = useState(false);
  const close = () => setAdding(false);
  const [addresses, sites = []] = loaded.value ?? [];
  const demo = session.value?.demo;
  return (
    <>
      <TopBar />
      {addresses ? (
        <main class="page narrow">
          <header class="page-heading">
            <h1 class="grow">{t("Уведомления", "Notices")}</h1>
            <button type="button" class="primary" disabled={demo} onClick={() => setAdding(true)}>
              <Plus /> {t("Добавить адрес", "Add an address")}
            </button>
          </header>
          <p class="muted">
            {t(
              "О каждом новом отклонении и пропущенном сроке сообщается один раз: по почте, в Telegram или на вебхук.",
              "Each new deviation and missed deadline is announced once: by e-mail, in Telegram or to a webhook.",
            )}
          </p>
          <Problems problems={loaded.problems} />
          {addresses.map((address) => (
            <AddressCard key={address.id} address={address} sites={sites} onChange={loaded.reload} />
          ))}
          {!addresses.length && (
            <Empty title={t("Адресов пока нет", "There are no addresses yet")}>
              <p>
                {demo
                  ? t("Демонстрация не отправляет уведомлений.", "The demo sends no notices.")
                  : t("Добавьте адрес и отправьте на него проверку.", "Add an address, and send it a test.")}
              </p>
            </Empty>
          )}
          {adding && <NewAddressDialog sites={sites} onClose={close} onDone={() => loaded.reload().then(close)} />}
        </main>
      ) : (
        <Loading problems={loaded.problems} />
      )}
    </>
  );
}

function AddressCard({ address, sites, onChange }: { address: Address; sites: Site[]; onChange: () => Promise<void> }) {
  const { busy, problems, run } = useAction();
  const [delivered, setDelivered] = useState(false);
  const [removing, setRemoving] = useState(false);
  const params = { path: { address_id: address.id } };
  const site = sites.find(({ code }) => code === address.site)?.name ?? address.site;
  const { last_error: error, last_sent_at: sentAt, retry_at: retryAt, pending } = address;
  const test = async () => {
    setDelivered(false);
    const outcome = await answer(client.POST(`${ADDRESSES}/{address_id}/test`, { params }));
    await onChange();
    setDelivered(outcome.delivered);
  };
  const remove = () => answer(client.DELETE(`${ADDRESSES}/{address_id}`, { params })).then(onChange);
  const failure = error && { ru: `Не доставлено: ${error.ru}`, en: `Not delivered: ${error.en}` };
  return (
    <section class="card" aria-label={address.label} style={{ overflowWrap: "anywhere" }}>
      <div>
        <h2>{address.label}</h2>
        <p class="muted small">{address.masked_url}</p>
        <p>
          {site ?? t("Все объекты", "All sites")} · {say(LANGUAGES[address.language])}
        </p>
        {sentAt && <p>{`${t("Последнее уведомление", "Last notice")}: ${dayAndTime(sentAt)}`}</p>}
        {pending > 0 && (
          <p>
            <strong>{`${t("Ждут отправки", "Waiting")}: ${pending}`}</strong>
            {retryAt && `. ${t("Следующая попытка", "Next try")}: ${dayAndTime(retryAt)}`}
          </p>
        )}
      </div>
      <Problems problems={failure && !busy ? [{ place: "", message: failure }, ...problems] : problems} />
      {delivered && !error && <p role="status">{t("Проверка отправлена.", "The test was sent.")}</p>}
      {removing ? (
        <div class="actions">
          <button type="button" onClick={() => setRemoving(false)}>
            {t("Оставить", "Keep it")}
          </button>
          <button type="button" class="danger" disabled={busy} onClick={() => run(remove)}>
            {t("Да, удалить", "Yes, remove it")}
          </button>
        </div>
      ) : (
        <div class="actions">
          <button type="button" disabled={busy} onClick={() => run(test)}>
            <Send /> {busy ? t("Отправка…", "Sending…") : t("Отправить проверку", "Send a test")}
          </button>
          <button type="button" class="danger" onClick={() => setRemoving(true)}>
            {t("Удалить", "Remove")}
          </button>
        </div>
      )}
    </section>
  );
}

interface DialogProps {
  sites: Site[];
  onClose: () => void;
  onDone: () => Promise<void>;
}

function NewAddressDialog({ sites, onClose, onDone }: DialogProps) {
  const [way, setWay] = useState<Way>("email");
  const scopes = Object.fromEntries([
    [EVERY_SITE, { ru: "Все объекты", en: "All sites" }],
    ...sites.map(({ code, name }) => [code, { ru: name, en: name }]),
  ]);
  const fields = [
    ownField("label", "Название", "Label", { hint: t("Например, «Технадзор»", "Such as “Supervisor”") }),
    ...wayFields(way),
    ownField("site", "Объект", "Site", { options: scopes }),
    ownField("language", "Язык сообщений", "Language of the messages", { options: LANGUAGES }),
  ];
  const add = (values: Values) => {
    const body = {
      url: urlOf(way, values),
      label: String(values.label),
      language: values.language as Language,
      site: values.site === EVERY_SITE ? undefined : String(values.site),
    };
    return answer(client.POST(ADDRESSES, { body })).then(onDone);
  };
  return (
    <Dialog title={t("Добавить адрес", "Add an address")} onClose={onClose}>
      <Choices label={t("Способ", "Way")} options={wayNames()} value={way} onChange={setWay} />
      <Form fields={fields} initial={{ site: EVERY_SITE, language: language.value, mode: "ssl" }} onSave={add} />
    </Dialog>
  );
}
