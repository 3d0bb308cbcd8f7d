import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Values } from "../../../base/api/types";
import { Loading } from "../../../base/controls/messages";
import { useLatest } from "../../../base/hooks/useLatest";
import { asRead } from "../../../base/language/codes";
import { t } from "../../../base/language/language";
import { elementLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import type { LiveStory } from "../../../data/journal/chronicle";
import { useStory } from "../../../data/journal/useStory";
import { draftOf, kindFields, kindTitle, ownField, picked } from "../../../data/records/fields";
import { catalogue } from "../../../data/session/session";
import { SERIES_KINDS } from "../../../data/works/series";
import { Fields, Submit } from "../../../widgets/forms/Form";
import { Grid } from "../../../widgets/grid/Grid";
import { useBatch } from "../../../widgets/grid/useBatch";
import { useGrid } from "../../../widgets/grid/useGrid";
import { layoutOf, RESULT_FIELDS } from "./series";

const DAY_MS = 86_400_000;

/** Specimens or samples of one element, a row each. `otherwise` shows where no such series may be logged. */
export function SeriesPage({ otherwise }: { otherwise: ComponentChildren }) {
  const { code = "", kind = "" } = useLocation().query;
  const book = useBook();
  const { story, problems } = useStory(code);
  // The first render may still have the verdict of an earlier visit.
  const [visited, visit] = useState<string>();
  useLayoutEffect(() => visit(code), [code]);
  // Once it is open, an entry from elsewhere must not close the grid over what is being typed.
  const judged = useLatest(story?.verdict?.sheet && visited === code ? code : undefined) === code;
  if (!story) return <Loading problems={problems} />;
  const fits =
    SERIES_KINDS.includes(kind) && book.mayLog(kind) && catalogue().kinds[kind]?.types?.includes(story.design.type);
  if (!fits) return <>{otherwise}</>;
  // The specimens that await their test come with the verdict, and must be in their rows before anything is typed.
  const deviceWill = book.copy.value?.syncedAt && !book.chronicle(code).beyondDevice.value;
  const coming =
    kind === "specimen" &&
    !judged &&
    (deviceWill || !problems.length) &&
    story.standing.some((entry) => entry.kind === "sampling");
  return coming ? <Loading /> : <Series key={`${code} ${kind}`} kind={kind} story={story} />;
}

function unitField() {
  const units = catalogue().units;
  const options = picked(kindFields("specimen"), ...RESULT_FIELDS).map(({ name, label, unit }) => [
    name,
    { ru: `${label.ru}, ${units[unit]?.ru}`, en: `${label.en}, ${units[unit]?.en}` },
  ]);
  return ownField("unit", "Вид результата", "The results are", {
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
  const { fields, form, timeOf, submitting } = useBatch([...unit, ...layoutOf(kind, design).shared], {}, key);
  const { columns } = layoutOf(kind, design, form.draft.unit || undefined);
  // A draft's age is today's, and the test may have been made some days ago.
  const testedAt = Date.parse(`${form.draft.at}Z`) ? timeOf(form.draft) : undefined;
  const daysAgo = testedAt ? Math.round((Date.now() - Date.parse(testedAt)) / DAY_MS) : 0;
  const aged = (draft: Values) =>
    typeof draft.age_days === "number" ? { ...draft, age_days: draft.age_days - daysAgo } : draft;
  const grid = useGrid({
    columns,
    key,
    basis: drafts.map(({ label }) => label).join(),
    seeds: drafts.map((draft) => draftOf(columns, aged(draft))),
  });

  async function save({ unit, ...shared }: Values) {
    const entries = grid.read().filled.map(({ seed, values: { result, ...values } }) => {
      const taken = asRead(String(drafts[seed]?.label)) === asRead(String(values.label)) ? drafts[seed] : undefined;
      const origin = design.type === "pit" || design.type === "slab_batch" ? "moulded" : undefined;
      const specimen = kind === "specimen" || kind === "sampling" ? { origin, ...taken } : {};
      return {
        ...specimen,
        ...shared,
        ...values,
        ...(taken?.label ? { label: taken.label } : {}),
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
    <form class="page narrow" onSubmit={submitting(save, grid.read)} noValidate>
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
