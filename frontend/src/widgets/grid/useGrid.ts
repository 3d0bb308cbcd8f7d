/** Many records typed, or pasted, as rows. */

import { useState } from "preact/hooks";
import type { Problem, Values } from "../../base/api/types";
import { useRemembered } from "../../base/hooks/useRemembered";
import { asRead } from "../../base/language/codes";
import { t } from "../../base/language/language";
import { dayAndTime } from "../../base/language/times";
import { useBook } from "../../data/journal/book";
import { type Draft, type Field, readDraft } from "../../data/records/fields";
import { pasted } from "../../data/records/paste";

export interface Column extends Field {
  /** Left blank, it repeats the cell above. */
  repeats?: boolean;
}

interface Layout {
  columns: Column[];
  /** Where what is typed outlives a reload. */
  key: string;
  basis?: string;
  /** Rows with fixed names, and no others; by default there is always one more blank row. */
  names?: string[];
  /** What the first rows hold beforehand. One that is left as it is does not count. */
  seeds?: Draft[];
  /** What is wrong with a row as a whole. */
  faultOf?: (values: Values, name: string) => Problem["message"] | undefined;
}

export type GridState = ReturnType<typeof useGrid>;

const FEWEST_ROWS = 3;
const STALE_MS = 6 * 3_600_000;

export function useGrid({ columns, key, basis = "", names, seeds = [], faultOf }: Layout) {
  // Edits go by a row's name, so a mark that is added meanwhile does not shift them.
  const [edits = {}, setEdits] = useRemembered<Record<string, Draft>>({ key, basis });
  const [begun, setBegun] = useRemembered<string>({ key: `${key}:begun`, basis });
  const { timezone } = useBook().site;
  const [checked, setChecked] = useState(false);
  const typed = Object.keys(edits).filter((id) => Object.values(edits[id] ?? {}).some(Boolean));
  const count = Math.max(FEWEST_ROWS, seeds.length + 1, ...typed.map((id) => Number(id) + 1 || 0));
  const ids = names ?? Array.from({ length: count }, (_, index) => String(index + 1));

  const since = typed.length > 0 && begun && Date.now() - Date.parse(begun) > STALE_MS && dayAndTime(begun, timezone);
  const leftOver =
    since &&
    t(
      `Строки остались несохранёнными с ${since}. Проверьте их и время записи`,
      `These rows have waited unsaved since ${since}. Check them and their time`,
    );

  function edit(changes: Record<string, Draft>) {
    if (!typed.length) setBegun(new Date().toISOString());
    setEdits({ ...edits, ...changes });
  }

  let above: Draft = {};
  const rows = ids.map((id, index) => {
    // What is known of a specimen goes with its label, in whatever order the labels are typed.
    const label = edits[id]?.label;
    const labelled = label ? seeds.findIndex((seed) => asRead(seed.label ?? "") === asRead(label)) : -1;
    const seed = labelled < 0 || label === seeds[index]?.label ? index : labelled;
    const own: Draft = { ...seeds[seed], ...edits[id] };
    const repeated = Object.fromEntries(
      columns.flatMap(({ name, repeats }) => (repeats && above[name] ? [[name, above[name]]] : [])),
    );
    above = { ...repeated, ...Object.fromEntries(Object.entries(own).filter(([, text]) => text)) };
    const reading = typed.includes(id) ? readDraft(columns, above) : undefined;
    const fault = reading && !reading.problems.length && faultOf?.(reading.values, id);
    if (fault) reading.problems.push({ place: columns[0]?.name ?? "", message: fault });
    return { id, index, seed, own, repeated, reading };
  });

  function read() {
    setChecked(true);
    const filled = rows.flatMap(({ reading, ...row }) => (reading ? [{ ...row, ...reading }] : []));
    const problems = filled.flatMap(({ id, problems }) =>
      problems.map(({ place, message }) => {
        const label = columns.find(({ name }) => name === place)?.label;
        const [ru, en] = names ? [id, id] : [`Строка ${id}`, `Row ${id}`];
        return {
          place: "",
          message: { ru: `${ru}, «${label?.ru}»: ${message.ru}`, en: `${en}, “${label?.en}”: ${message.en}` },
        };
      }),
    );
    if (!filled.length)
      problems.push({ place: "", message: { ru: "заполните хотя бы одну строку", en: "fill in at least one row" } });
    return {
      problems,
      doubts: [
        ...(leftOver ? [leftOver] : []),
        ...filled.flatMap(({ id, doubts }) => doubts.map((doubt) => `${names ? id : `№ ${id}`} — ${doubt}`)),
      ],
      rows: filled.map(({ values }) => values),
      filled,
    };
  }

  return {
    columns,
    rows,
    named: names !== undefined,
    checked,
    leftOver,
    read,
    forget: () => setEdits(undefined),
    change: (id: string, changes: Draft) => edit({ [id]: { ...edits[id], ...changes } }),
    /** Throws if the text does not fit, and then changes nothing. */
    paste(text: string, row: number, column: number) {
      const changes = pasted(text, columns, column, row, names);
      edit(Object.fromEntries(changes.map(([id, cells]) => [id, { ...edits[id], ...cells }])));
    },
  };
}
