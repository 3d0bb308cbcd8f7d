import { Pencil, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, atSite, client } from "../../../base/api/client";
import type { Pit, Values } from "../../../base/api/types";
import { Dialog } from "../../../base/controls/Dialog";
import { t } from "../../../base/language/language";
import { siteLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { facts } from "../../../data/records/describe";
import { draftOf, readDraft } from "../../../data/records/fields";
import { REASON } from "../../../widgets/forms/ElementDialog";
import { Form } from "../../../widgets/forms/Form";
import { Links } from "./Links";
import { pitFields, pitsByType, pitTypeFields } from "./pitTypes";

export function PitsByType() {
  const book = useBook();
  const { elements } = book.loaded;
  const [retyped, setRetyped] = useState<[Pit, ...Pit[]]>();
  return (
    <>
      <header class="page-heading">
        <h2 class="grow">{t("Котлованы", "Pits")}</h2>
        <a class="button primary" href={siteLink(book.code, "new-pits")}>
          <Plus /> {t("Добавить котлованы", "Add pits")}
        </a>
      </header>
      {[...pitsByType(elements)].map(([name, pits]) => (
        <section key={name} class="card">
          <header class="page-heading">
            <div class="grow">
              <h3>{name || t("Без типа", "No type")}</h3>
              {name && (
                <p class="muted small">
                  {facts(pitFields("depth_m", "top_width_m", "stone_m3", "tamper_mass_t"), pits[0])
                    .map((fact) => fact.join(" "))
                    .join(" · ")}
                </p>
              )}
            </div>
            {name && (
              <button type="button" onClick={() => setRetyped(pits)}>
                <Pencil /> {t("Изменить тип", "Change the type")}
              </button>
            )}
          </header>
          <details>
            <summary>
              {t("Котлованов", "Pits")}: {pits.length}
            </summary>
            <Links designs={pits} />
          </details>
        </section>
      ))}
      {retyped && <PitTypeDialog pits={retyped} onClose={() => setRetyped(undefined)} />}
    </>
  );
}

function PitTypeDialog({ pits, onClose }: { pits: [Pit, ...Pit[]]; onClose: () => void }) {
  const book = useBook();
  const fields = pitTypeFields();
  const initial = draftOf(fields, pits[0]);

  /** Only the fields that were changed, so that a pit's own exceptions stay. */
  async function save({ reason, ...after }: Values) {
    const before = readDraft(fields, initial).values;
    const changes = fields.filter(({ name }) => before[name] !== after[name]).map(({ name }) => [name, after[name]]);
    const body = { elements: pits.map((pit) => ({ ...pit, ...Object.fromEntries(changes) })), reason: String(reason) };
    await answer(client.PUT("/api/v1/sites/{code}/elements", { ...atSite(book.code), body }));
    await book.refresh();
    onClose();
  }

  return (
    <Dialog title={pits[0].pit_type ?? ""} onClose={onClose}>
      <p class="muted">
        {t(
          "Изменятся и будут проверены заново все котлованы типа",
          "Every pit of the type changes and is judged again",
        )}
        : {pits.length}
      </p>
      <Form fields={[...fields, REASON]} initial={initial} onSave={save} />
    </Dialog>
  );
}
