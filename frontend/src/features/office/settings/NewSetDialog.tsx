import { useLocation } from "preact-iso";
import type { OwnLimits, Values } from "../../../base/api/types";
import { Dialog } from "../../../base/controls/Dialog";
import { t } from "../../../base/language/language";
import { limitSetLink } from "../../../base/links";
import { ownField } from "../../../data/records/fields";
import { Form } from "../../../widgets/forms/Form";
import { createSet } from "./requests";

export function nameField() {
  const hint = t("Например, «Нормы компании, 2026»", "Such as “Company norms, 2026”");
  return ownField("name", "Название набора", "The set's name", { hint });
}

export function countOf(limits: OwnLimits): string {
  return `${t("Допусков", "Limits")}: ${Object.keys(limits).length}`;
}

/** Names a new set that starts with these limits, and opens it. */
export function NewSetDialog({ limits = {}, onClose }: { limits?: OwnLimits; onClose: () => void }) {
  const { route } = useLocation();
  async function create({ name }: Values) {
    const { id } = await createSet(String(name), limits);
    onClose();
    route(limitSetLink(id));
  }
  return (
    <Dialog title={t("Новый набор", "New set")} onClose={onClose}>
      {Object.keys(limits).length > 0 && <p>{countOf(limits)}</p>}
      <Form fields={[nameField()]} label={t("Создать", "Create")} onSave={create} />
    </Dialog>
  );
}
