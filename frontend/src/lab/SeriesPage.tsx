import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Values } from "../api/types";
import { Fields, Submit } from "../forms/Form";
import { draftOf, kindFields, kindTitle, ownField, picked } from "../forms/fields";
import { Grid } from "../grid/Grid";
import { useBatch } from "../grid/useBatch";
import { useGrid } from "../grid/useGrid";
import { t } from "../i18n/language";
import { elementLink } from "../links";
import { ElementPage } from "../pages/ElementPage";
import { useBook } from "../state/book";
import type { LiveStory } from "../state/chronicle";
import { useStory } from "../state/hooks";
import { catalogue } from "../state/session";
import { Loading } from "../ui/notices";
import { layoutOf, RESULT_FIELDS, SERIES_KINDS } from "./series";

/** Specimens or samples of one element, a row each. */
export function SeriesPage() {
  const { code = "", kind = "" } = useLocation().query;
  const book = useBook();
  const { story, problems } = useStory(code);
  if (!story) return <Loading problems={problems} />;
  const fits =
    SERIES_KINDS.includes(kind) && book.mayLog(kind) && catalogue().kinds[kind]?.types?.includes(story.design.type);
  if (!fits) return <ElementPage />;
  // The specimens that await their test come with the verdict, and must be in their rows before anything is typed.
  const coming =
    kind === "specimen" &&
    !story.verdict &&
    !problems.length &&
    story.standing.some((entry) => entry.kind === "sampling");
  return coming ? <Loading /> : <Series key={`${code} ${kind}`} kind={kind} story={story} />;
}

function unitField() {
  const units = catalogue().units;
  const options = picked(kindFields("specimen"), ...RESULT_FIELDS).map(({ name, label, unit }) => [
    name,
    { ru: `${label.ru}, ${units[unit]?.ru}`, en: `${label.en}, ${units[unit]?.en}` },
  ]);
  return ownField("unit", "В чём результат", "The results are", {
    sort: "choice",
    options: Object.fromEntries(options),
  });
}

function Series({ kind, story }: { kind: string; story: LiveStory }) {
  const book = useBook();
  const { route } = useLocation();
  const { design } = story;
  const [drafts] = useState(() => story.verdict?.sheet?.drafts?.filter((draft) => draft.kind === kind) ?? []);
  const key = `draft:${book.code}:${design.code}:series:${kind}`;
  const unit = kind === "specimen" ? [unitField()] : [];
  const { fields, form, timeOf } = useBatch([...unit, ...layoutOf(kind, design).shared], {}, key);
  const { columns } = layoutOf(kind, design, form.draft.unit || undefined);
  const grid = useGrid({
    columns,
    key,
    basis: drafts.map(({ label }) => label).join(),
    seeds: drafts.map((draft) => draftOf(columns, draft)),
  });

  async function save({ unit, ...shared }: Values) {
    const entries = grid.read().filled.map(({ index, values: { result, ...values } }) => {
      const taken = drafts[index]?.label === values.label ? drafts[index] : {};
      const origin = design.type === "pit" || design.type === "slab_batch" ? "moulded" : undefined;
      const specimen = kind === "specimen" || kind === "sampling" ? { origin, ...taken } : {};
      return {
        ...specimen,
        ...shared,
        ...values,
        ...(unit ? { [String(unit)]: result } : {}),
        kind,
        element: design.code,
        at: timeOf(shared),
      };
    });
    await book.logAll(entries);
    grid.forget();
    form.forget();
    route(elementLink(book.code, design.code));
  }

  return (
    <form class="page narrow" onSubmit={form.submitting(save, grid.read)} noValidate>
      <h1>
        {design.code}: {kindTitle(kind)}
      </h1>
      <section class="card">
        <Fields form={form} fields={unit} />
        <Grid grid={grid} />
      </section>
      <section class="card">
        <h2>{t("Для всех строк", "For every row")}</h2>
        <Fields form={form} fields={fields.slice(unit.length)} />
      </section>
      <Submit form={form} />
    </form>
  );
}
