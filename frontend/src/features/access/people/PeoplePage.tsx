import { Plus, QrCode } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, atSite, client } from "../../../base/api/client";
import type { Person, Role, Values } from "../../../base/api/types";
import { Choices } from "../../../base/controls/Choices";
import { Dialog } from "../../../base/controls/Dialog";
import { Empty, Loading, Problems } from "../../../base/controls/messages";
import { useAction } from "../../../base/hooks/useAction";
import { useLoaded } from "../../../base/hooks/useLoaded";
import { t } from "../../../base/language/language";
import { ROLES, roleDuty, roleName } from "../../../base/language/names";
import { useBook } from "../../../data/journal/book";
import { ownField } from "../../../data/records/fields";
import { me } from "../../../data/session/session";
import { LOGIN, NAME, newPassword } from "../../../widgets/forms/accountFields";
import { Form } from "../../../widgets/forms/Form";
import { Devices, InvitationDialog } from "./Devices";

function roleField() {
  const options = Object.fromEntries(ROLES.map((role) => [role, { ru: roleName(role), en: roleName(role) }]));
  return ownField("role", "Роль", "Role", { options });
}

export function PeoplePage() {
  const book = useBook();
  const people = useLoaded(book.code, () => answer(client.GET("/api/v1/sites/{code}/people", atSite(book.code))));
  const [open, setOpen] = useState<Person | "new">();
  const [invited, setInvited] = useState<Person>();
  const close = () => setOpen(undefined);
  const done = () => Promise.all([people.reload(), book.refresh()]).then(close);
  if (!people.value) return <Loading problems={people.problems} />;
  return (
    <div class="page narrow">
      <header class="page-heading">
        <h2 class="grow">{t("Люди на объекте", "People on the site")}</h2>
        <button type="button" class="primary" onClick={() => setOpen("new")}>
          <Plus /> {t("Добавить человека", "Add a person")}
        </button>
      </header>
      {people.value.length ? (
        <ul class="card flush rows">
          {people.value.map((person) => (
            <li key={person.id} class="person">
              <button type="button" class="row" onClick={() => setOpen(person)}>
                <span class="grow">
                  <strong>{person.name}</strong> <span class="muted">{person.login}</span>
                  <span class="muted small line">{roleDuty(person.role)}</span>
                </span>
                <span class="link">{roleName(person.role)}</span>
              </button>
              <button
                type="button"
                class="quiet"
                onClick={() => setInvited(person)}
                aria-label={`${t("Подключить планшет", "Join a tablet")}: ${person.name}`}
              >
                <QrCode />
              </button>
            </li>
          ))}
        </ul>
      ) : (
        <Empty title={t("Пока никого", "Nobody yet")}>
          <p>
            {t("Добавьте прораба: он войдёт с планшета по QR-коду.", "Add a foreman, who then joins by a QR code.")}
          </p>
        </Empty>
      )}
      <Devices revision={`${invited?.id} ${people.value.length}`} />
      {invited && <InvitationDialog person={invited} onClose={() => setInvited(undefined)} />}
      {open === "new" && <NewPersonDialog onClose={close} onDone={done} onNeedsCode={setInvited} />}
      {open && open !== "new" && <PersonDialog person={open} onClose={close} onDone={done} />}
    </div>
  );
}

interface DialogProps {
  onClose: () => void;
  onDone: () => Promise<void>;
}

function NewPersonDialog({ onClose, onDone, onNeedsCode }: DialogProps & { onNeedsCode: (person: Person) => void }) {
  const { code } = useBook();
  const [isNew, setIsNew] = useState(true);
  const hint = t(
    "От 8 знаков. Для входа только по QR-коду не нужен",
    "8 characters or more. Not needed to join by QR code",
  );
  async function add(values: Values) {
    const body = values as { role: Role; login: string };
    const person = await answer(client.POST("/api/v1/sites/{code}/people", { ...atSite(code), body }));
    await onDone();
    // With no password, a QR code is the only way in.
    if (isNew && !values.password) onNeedsCode(person);
  }
  return (
    <Dialog title={t("Добавить человека", "Add a person")} onClose={onClose}>
      <Choices
        label={t("Учётная запись", "Account")}
        options={[
          [true, t("Новый", "New")],
          [false, t("Уже есть логин", "Has a login")],
        ]}
        value={isNew}
        onChange={setIsNew}
      />
      <Form
        fields={isNew ? [NAME, LOGIN, { ...newPassword(), required: false, hint }, roleField()] : [LOGIN, roleField()]}
        initial={{ role: "foreman" }}
        onSave={add}
      />
    </Dialog>
  );
}

function PersonDialog({ person, onClose, onDone }: DialogProps & { person: Person }) {
  const removal = useAction();
  const params = { path: { code: useBook().code, user_id: person.id } };
  const path = "/api/v1/sites/{code}/people/{user_id}";
  const setRole = ({ role }: Values) => answer(client.PUT(path, { params, body: { role: role as Role } })).then(onDone);
  const setPassword = ({ password }: Values) =>
    answer(client.PUT(`${path}/password`, { params, body: { password: String(password) } })).then(onDone);
  return (
    <Dialog title={person.name} onClose={onClose}>
      <Form fields={[roleField()]} initial={{ role: person.role }} onSave={setRole}>
        <button
          type="button"
          class="danger"
          onClick={() => removal.run(() => answer(client.DELETE(path, { params })).then(onDone))}
        >
          {t("Убрать с объекта", "Take off the site")}
        </button>
      </Form>
      <Problems problems={removal.problems} />
      {person.login !== me.value?.login && (
        <details>
          <summary>{t("Задать новый пароль", "Set a new password")}</summary>
          <Form
            fields={[newPassword("Новый пароль", "New password")]}
            label={t("Задать и завершить все входы", "Set it and end all sessions")}
            onSave={setPassword}
          />
        </details>
      )}
    </Dialog>
  );
}
