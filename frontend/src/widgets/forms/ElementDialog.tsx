import { useLocation } from "preact-iso";
import { answer, atSite, client } from "../../base/api/client";
import type { Design, ElementState, Values } from "../../base/api/types";
import { Dialog } from "../../base/controls/Dialog";
import { Problems } from "../../base/controls/messages";
import { useAction } from "../../base/hooks/useAction";
import { t } from "../../base/language/language";
import { siteLink } from "../../base/links";
import { useBook } from "../../data/journal/book";
import { type Draft, draftOf, type Field, ownField, typeFields, typeTitle } from "../../data/records/fields";
import { Form } from "./Form";

export const REASON = ownField("reason", "Основание изменения", "Reason for the change", { sort: "words" });

/** A field that names one other element offers those that will do. */
export function designFields(type: string, elements: ElementState[], own?: string): Field[] {
  return typeFields(type).map((field) => {
    if (!field.refers_to || field.sort !== "name" || field.name === "twin_of") return field;
    const fitting = elements.filter(({ design }) => field.refers_to?.includes(design.type) && design.code !== own);
    const kinds = field.refers_to.map(typeTitle).join(", ");
    return {
      ...field,
      hint: fitting.length ? undefined : `${t("Пока нет в проекте", "Not in the design yet")}: ${kinds}`,
      options: Object.fromEntries(fitting.map(({ design: { code } }) => [code, { ru: code, en: code }])),
    };
  });
}

interface Props {
  type: Design["type"];
  /** The element to change; without it, one is added. */
  design?: Design;
  initial?: Draft;
  removable?: boolean;
  onClose: () => void;
  onSaved?: (code: string) => void;
}

export function ElementDialog({ type, design, initial, removable, onClose, onSaved }: Props) {
  const book = useBook();
  const { route } = useLocation();
  const removal = useAction();
  const own = designFields(type, book.loaded.elements, design?.code);
  const fields = design ? [...own.filter(({ name }) => name !== "code"), REASON] : own;

  async function save({ reason, ...values }: Values) {
    const { calculated } = (design ?? {}) as Values;
    const elements = [{ code: design?.code, calculated, ...values, type } as Design];
    const path = "/api/v1/sites/{code}/elements";
    if (design) await answer(client.PUT(path, { ...atSite(book.code), body: { elements, reason: String(reason) } }));
    else await answer(client.POST(path, { ...atSite(book.code), body: { elements } }));
    await book.refresh();
    onSaved?.(design?.code ?? String(values.code));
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
    <Dialog title={design?.code ?? typeTitle(type)} onClose={onClose}>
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
