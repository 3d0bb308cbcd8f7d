import { useLocation } from "preact-iso";
import { ofType, type Values } from "../../../base/api/types";
import { t } from "../../../base/language/language";
import { spell } from "../../../base/language/numbers";
import { useBook } from "../../../data/journal/book";
import { kindFields, withUnit } from "../../../data/records/fields";
import { workLink } from "../../../data/works/works";
import { Fields, Submit } from "../../../widgets/forms/Form";
import { Grid } from "../../../widgets/grid/Grid";
import { useBatch } from "../../../widgets/grid/useBatch";
import { useGrid } from "../../../widgets/grid/useGrid";
import { NoElements } from "../../../widgets/navigation/NoElements";
import { PhotoButton } from "../../../widgets/photos/PhotoButton";

/** Every crack in one walk. A photo is logged as it is taken. */
export function RoundPage() {
  const book = useBook();
  const { route } = useLocation();
  const cracks = book.loaded.elements.filter(ofType("crack"));
  const key = `draft:${book.code}:round`;
  const grid = useGrid({ columns: kindFields("crack_reading"), names: cracks.map(({ design }) => design.code), key });
  const { fields, form, timeOf, submitting } = useBatch([], {}, key);

  async function save(shared: Values) {
    await book.logAll(
      grid
        .read()
        .filled.map(({ id, values }) => ({ ...values, element: id, kind: "crack_reading", at: timeOf(shared) })),
    );
    grid.forget();
    form.forget();
    route(workLink(book, "monitoring"));
  }

  if (!cracks.length || !book.mayLog("crack_reading")) return <NoElements work="monitoring" />;
  return (
    <form class="page narrow" onSubmit={submitting(save, grid.read)} noValidate>
      <h1>{t("Обход маяков", "Telltale round")}</h1>
      <section class="card">
        <Grid
          grid={grid}
          about={({ index }) => {
            const { design, summary } = cracks[index] ?? {};
            const width = summary?.results.width_mm;
            const was = typeof width === "number" && `${t("было", "was")} ${withUnit(spell(width), "mm")}`;
            return (
              <small class="muted">{[design?.location ?? design?.building, was].filter(Boolean).join(" · ")}</small>
            );
          }}
          after={({ id }) => <PhotoButton of={{ element: id }} counted />}
        />
        <Fields form={form} fields={fields} />
      </section>
      <Submit form={form} label={t("Сохранить обход", "Save the round")} />
    </form>
  );
}
