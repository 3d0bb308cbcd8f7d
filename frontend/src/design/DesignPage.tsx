import { Pencil, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, atSite, client } from "../api/client";
import type { Design, Pit, Values } from "../api/types";
import { facts } from "../forms/describe";
import { Form } from "../forms/Form";
import { type Draft, draftOf, readDraft } from "../forms/fields";
import { t } from "../i18n/language";
import { elementLink, siteLink } from "../links";
import { isPit } from "../pits/Plan";
import { useBook } from "../state/book";
import { Dialog } from "../ui/Dialog";
import { ElementDialog, REASON } from "./ElementDialog";
import { pitFields, pitsByType, pitTypeFields } from "./pitTypes";

export function DesignPage() {
  const book = useBook();
  const { elements } = book.loaded;
  const [adding, setAdding] = useState<{ type: Design["type"]; initial?: Draft }>();
  const [retyped, setRetyped] = useState<[Pit, ...Pit[]]>();
  const described = elements.flatMap(({ design }) => (design.type === "section" ? [design.section] : []));
  const section = elements.filter(isPit).find(({ design }) => design.section && !described.includes(design.section))
    ?.design.section;
  const nextSection = section ? { section, code: `${t("Захватка", "Section")} ${section}` } : undefined;
  const links = (designs: Design[]) => (
    <div class="actions">
      {designs.map(({ code }) => (
        <a key={code} class="button" href={elementLink(book.code, code)}>
          {code}
        </a>
      ))}
    </div>
  );
  const ofType = (type: string) => elements.map(({ design }) => design).filter((design) => design.type === type);

  return (
    <div class="page narrow">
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
            {links(pits)}
          </details>
        </section>
      ))}
      <section class="card">
        <header class="page-heading">
          <div class="grow">
            <h2>{t("Захватки", "Sections")}</h2>
            <p class="muted">
              {t("Для записей о грунте, планировке и подсыпке", "For entries about the soil, the formation and fill")}
            </p>
          </div>
          <button type="button" onClick={() => setAdding({ type: "section", initial: nextSection })}>
            <Plus /> {t("Захватка", "Section")}
          </button>
        </header>
        {links(ofType("section"))}
      </section>
      <section class="card">
        <header class="page-heading">
          <div class="grow">
            <h2>{t("Здания и коммуникации", "Buildings and pipes")}</h2>
            <p class="muted">
              {t("Расстояние проверяется только до внесённых", "Distance is checked only to those entered here")}
            </p>
          </div>
          <button type="button" onClick={() => setAdding({ type: "building" })}>
            <Plus /> {t("Здание", "Building")}
          </button>
        </header>
        {links(ofType("building"))}
      </section>
      {adding && <ElementDialog {...adding} onClose={() => setAdding(undefined)} />}
      {retyped && <PitTypeDialog pits={retyped} onClose={() => setRetyped(undefined)} />}
    </div>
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
