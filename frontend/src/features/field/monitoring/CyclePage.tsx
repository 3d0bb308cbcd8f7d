import { useLocation } from "preact-iso";
import { ofType, type Values } from "../../../base/api/types";
import { t } from "../../../base/language/language";
import { spell } from "../../../base/language/numbers";
import { elementLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";
import { kindFields, picked, withUnit } from "../../../data/records/fields";
import { marksOf, marksOfNone } from "../../../data/works/marks";
import { workLink } from "../../../data/works/works";
import { Fields, Submit } from "../../../widgets/forms/Form";
import { Grid } from "../../../widgets/grid/Grid";
import { useBatch } from "../../../widgets/grid/useBatch";
import { useGrid } from "../../../widgets/grid/useGrid";
import { NoElements } from "../../../widgets/navigation/NoElements";

/** A mark that moves this far between two cycles was most likely mistyped. */
const UNUSUAL_MM = 20;

/** A levelling cycle, as one list. */
export function CyclePage() {
  const book = useBook();
  const { query, route } = useLocation();
  const buildings = book.loaded.elements.filter(ofType("building")).map(({ design }) => design);
  const building = buildings.find(({ code }) => code === query.code);
  const every = book.loaded.elements.filter(ofType("mark"));
  const marks = building ? marksOf(building, every) : marksOfNone(buildings, every);
  const lastHeights = new Map(
    marks.map(({ design, summary }) => [design.code, summary.results.height_m as number | undefined]),
  );
  const key = `draft:${book.code}:${query.code}:cycle`;
  const columns = [
    ...picked(kindFields("level"), "height_m", "reset"),
    ...picked(kindFields("level_missed"), "reason"),
  ];
  const grid = useGrid({
    columns: columns.map((column) => ({ ...column, required: false })),
    names: [...lastHeights.keys()],
    key,
    faultOf: ({ height_m, reason }) =>
      (height_m === undefined) === (reason === undefined)
        ? {
            ru: "нужна либо отметка, либо причина, по которой марка не снята",
            en: "give either a height, or the reason why it was missed",
          }
        : undefined,
  });
  const line = building ? picked(kindFields("levelling_line"), "misclosure_mm", "stations") : [];
  const { fields, form, timeOf, submitting } = useBatch(
    [...picked(kindFields("level"), "cycle"), ...line.map((field) => ({ ...field, required: false }))],
    {},
    key,
  );

  function sunk(code: string, { height_m, reset }: Values = {}): number | undefined {
    const last = lastHeights.get(code);
    return last === undefined || typeof height_m !== "number" || reset
      ? undefined
      : Number(((last - height_m) * 1000).toFixed(2));
  }

  function review({ misclosure_mm, stations }: Values) {
    const { problems, doubts, filled } = grid.read();
    if ((misclosure_mm === undefined) !== (stations === undefined)) {
      const message = {
        ru: "невязку и число станций вносят вместе",
        en: "the misclosure and the stations go together",
      };
      problems.push({ place: stations === undefined ? "stations" : "misclosure_mm", message });
    }
    const far = filled
      .filter(({ id, values }) => Math.abs(sunk(id, values) ?? 0) > UNUSUAL_MM)
      .map(({ id, values }) => `${id}: ${moved(sunk(id, values) ?? 0)}`);
    const skipped = grid.rows.filter(({ reading }) => !reading).map(({ id }) => id);
    const unlevelled = skipped.length ? [`${t("Не внесены", "Left blank")}: ${skipped.join(", ")}`] : [];
    return { problems, doubts: [...doubts, ...far, ...unlevelled] };
  }

  async function save(shared: Values) {
    const { cycle, misclosure_mm, stations } = shared;
    const common = { cycle, at: timeOf(shared) };
    const levels = grid.read().filled.map(({ id, values: { reason, ...level } }) => ({
      ...common,
      element: id,
      ...(reason ? { kind: "level_missed", reason } : { kind: "level", ...level }),
    }));
    const closure =
      stations === undefined
        ? []
        : [{ ...common, element: building?.code, kind: "levelling_line", misclosure_mm, stations }];
    await book.logAll([...levels, ...closure]);
    grid.forget();
    form.forget();
    route(building ? elementLink(book.code, building.code) : workLink(book, "monitoring"));
  }

  if (!marks.length || !book.mayLog("level")) return <NoElements work="monitoring" />;
  return (
    <form class="page narrow" onSubmit={submitting(save, review)} noValidate>
      <h1>{[t("Цикл нивелирования", "Levelling cycle"), building?.code].filter(Boolean).join(": ")}</h1>
      <section class="card">
        <Grid
          grid={grid}
          about={({ id, reading }) => {
            const [last, mm] = [lastHeights.get(id), sunk(id, reading?.values)];
            return (
              <small class="muted">
                {last !== undefined && `${t("была", "was")} ${spell(last)}`} {mm !== undefined && <b>{moved(mm)}</b>}
              </small>
            );
          }}
        />
      </section>
      <section class="card">
        <Fields form={form} fields={fields} />
      </section>
      <Submit form={form} label={t("Сохранить цикл", "Save the cycle")} />
    </form>
  );
}

function moved(mm: number): string {
  const way = mm < 0 ? t("подъём", "up") : t("осадка", "down");
  return `${way} ${withUnit(spell(Math.abs(mm)), "mm")}`;
}
