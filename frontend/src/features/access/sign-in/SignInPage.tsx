import type { ComponentChildren } from "preact";
import { useLocation } from "preact-iso";
import { answer, client } from "../../../base/api/client";
import type { Role, Values } from "../../../base/api/types";
import { Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { t } from "../../../base/language/language";
import { ROLES, roleDuty, roleName } from "../../../base/language/names";
import { ownField } from "../../../data/records/fields";
import { enter, session } from "../../../data/session/session";
import { heldPhotos, queue } from "../../../data/sync/outbox";
import { LOGIN, NAME, newPassword } from "../../../widgets/forms/accountFields";
import { Form } from "../../../widgets/forms/Form";
import { TopBar } from "../../../widgets/navigation/TopBar";
import { SaveToFile } from "../../../widgets/offline/SaveToFile";

function Door({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <>
      <TopBar />
      <main class="page door">
        <h1>{title}</h1>
        {children}
      </main>
    </>
  );
}

export function SignInPage() {
  const demo = useAction();
  const fields = [LOGIN, ownField("password", "Пароль", "Password", { sort: "password" })];
  const signIn = (values: Values) =>
    answer(client.POST("/api/v1/session", { body: values as { login: string; password: string } })).then(enter);
  const enterAs = (role: Role) => answer(client.POST("/api/v1/demo/session", { body: { role } })).then(enter);
  const form = <Form fields={fields} label={t("Войти", "Sign in")} onSave={signIn} />;
  return (
    <Door title={t("Журнал работ по фундаментам", "The journal of foundation work")}>
      {queue.value.length + heldPhotos.value.length > 0 && (
        <section class="doubts">
          <p>
            {t(
              "Записи на этом устройстве целы. Войдите или отсканируйте новый QR-код, и они отправятся.",
              "The entries on this device are safe. Sign in, or scan a new QR code, and they will be sent.",
            )}
          </p>
          <SaveToFile />
        </section>
      )}
      {session.value?.demo ? (
        <>
          <p class="muted">
            {t(
              "Это демонстрация с синтетическими данными. Выберите роль.",
              "This is a demo with synthetic data. Choose a role.",
            )}
          </p>
          <ul class="card flush rows">
            {ROLES.map((role) => (
              <li key={role}>
                <button type="button" class="row" onClick={() => demo.run(() => enterAs(role))}>
                  <span class="grow">
                    <strong>{roleName(role)}</strong>
                    <span class="muted line">{roleDuty(role)}</span>
                  </span>
                </button>
              </li>
            ))}
          </ul>
          <Problems problems={demo.problems} />
          <details>
            <summary>{t("Войти по паролю", "Sign in with a password")}</summary>
            {form}
          </details>
        </>
      ) : (
        <div class="card">{form}</div>
      )}
      <PastedLink />
      {!session.value?.demo && <NoWayIn />}
    </Door>
  );
}

function NoWayIn() {
  return (
    <details>
      <summary>{t("Нет логина или забыли пароль?", "No login, or a lost password?")}</summary>
      <p>
        {t(
          "Логин, пароль или QR-код выдаёт технадзор, на вкладке «Люди». Администратора создаёт ссылка, которую сервер печатает при первом запуске. Новую ссылку, в том числе для смены его пароля, даёт команда",
          "A supervisor gives a login, a password or a QR code, under “People”. The administrator is made by the link that the server prints at its first start. A new link, which also sets a lost password, comes from",
        )}{" "}
        <code class="command">groundlog admin-link</code>
      </p>
    </details>
  );
}

/** An iPad opens a scanned code in Safari, whose storage is not that of the app on its home screen. */
function PastedLink() {
  const { route } = useLocation();
  const link = ownField("link", "Ссылка из QR-кода", "The QR code's link");
  return (
    <details>
      <summary>{t("Подключить по ссылке из QR-кода", "Join by a QR code's link")}</summary>
      <Form
        fields={[link]}
        label={t("Дальше", "Next")}
        onSave={async (values) => route(`/join#${String(values.link).split("#").at(-1)}`)}
      />
    </details>
  );
}

export function AdministratorPage() {
  const { route } = useLocation();
  async function create(values: Values) {
    const body = {
      ...(values as { login: string; name: string; password: string }),
      secret: location.hash.slice(1) || "-",
    };
    await enter(await answer(client.POST("/api/v1/administrator", { body })));
    route("/", true);
  }
  return (
    <Door title={t("Создайте администратора", "Create the administrator")}>
      <p class="muted">
        {t(
          "Он создаёт объекты и видит их все. Ссылка действует один раз.",
          "The administrator creates sites and sees them all. This link works once.",
        )}
      </p>
      <div class="card">
        <Form fields={[NAME, LOGIN, newPassword()]} label={t("Создать", "Create")} onSave={create} />
      </div>
    </Door>
  );
}

/** Where a supervisor's QR code leads. Nothing is used up until the button is pressed, as scanners open links early. */
export function JoinPage() {
  const { route } = useLocation();
  async function join({ label }: Values) {
    const body = { label: String(label), secret: location.hash.slice(1) || "-" };
    await enter(await answer(client.POST("/api/v1/join", { body })));
    route("/", true);
  }
  const name = ownField("label", "Название устройства", "The device's name", {
    hint: t("Так его увидит технадзор", "As the supervisor will see it"),
  });
  return (
    <Door title={t("Подключить это устройство", "Join this device")}>
      <div class="card">
        <Form
          fields={[name]}
          initial={{ label: t("Планшет", "Tablet") }}
          label={t("Подключить", "Join")}
          onSave={join}
        />
      </div>
    </Door>
  );
}
