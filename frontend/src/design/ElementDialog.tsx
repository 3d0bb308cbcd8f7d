import { useLocation } from "preact-iso";
import { answer, atSite, client } from "../api/client";
import type { Design, Values } from "../api/types";
import { Form } from "../forms/Form";
import { type Draft, draftOf, ownField, typeFields } from "../forms/fields";
import { say, t } from "../i18n/language";
import { siteLink } from "../links";
import { useBook } from "../state/book";
import { useAction } from "../state/hooks";
import { catalogue } from "../state/session";
import { Dialog } from "../ui/Dialog";
import { Problems } from "../ui/notices";

export const REASON = ownField("reason", "Основание изменения", "Reason for the change", { sort: "words" });

interface Props {
  type: Design["type"];
  /** The element to change; without it, one is added. */
  design?: Design;
  initial?: Draft;
  removable?: boolean;
  onClose: () => void;
  onSaved?: () => void;
}

export function ElementDialog({ type, design, initial, removable, onClose, onSaved }: Props) {
  const book = useBook();
  const { route } = useLocation();
  const removal = useAction();
  const hint = t(
    "По точке в строке: X и Y в метрах через пробел",
    "A point a line: X and Y in metres, with a space between",
  );
  const own = typeFields(type).map((field) => (field.sort === "outline" ? { ...field, hint } : field));
  const fields = design ? [...own.filter(({ name }) => name !== "code"), REASON] : own;
  const title = catalogue().types[type]?.title;

  async function save({ reason, ...values }: Values) {
    const elements = [{ code: design?.code, ...values, type } as Design];
    const path = "/api/v1/sites/{code}/elements";
    if (design) await answer(client.PUT(path, { ...atSite(book.code), body: { elements, reason: String(reason) } }));
    else await answer(client.POST(path, { ...atSite(book.code), body: { elements } }));
    await book.refresh();
    onSaved?.();
    onClose();
  }

  async function remove(element: string) {
    await answer(
      client.DELETE("/api/v1/sites/{code}/element", { params: { path: { code: book.code }, query: { element } } }),
    );
    await book.refresh();
    route(siteLink(book.code, "design"));
  }

  return (
    <Dialog title={design?.code ?? (title ? say(title) : "")} onClose={onClose}>
      <Form fields={fields} initial={design ? draftOf(own, design) : initial} onSave={save}>
        {design && removable && (
          <button type="button" class="danger" onClick={() => removal.run(() => remove(design.code))}>
            {t("Удалить из проекта", "Remove from the design")}
          </button>
        )}
      </Form>
      <Problems problems={removal.problems} />
    </Dialog>
  );
}
