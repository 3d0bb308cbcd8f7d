import { useState } from "preact/hooks";
import type { Values } from "../../base/api/types";
import { fromWallClock, toWallClock } from "../../base/language/zones";
import { useBook } from "../../data/journal/book";
import type { Draft, Field, Reading } from "../../data/records/fields";
import { slipsInTime, TIME } from "../forms/EntryDialog";
import { useForm } from "../forms/Form";

/** The form above a grid: what its entries share, their time among it. */
export function useBatch(shared: Field[], initial: Draft, key: string) {
  const { timezone } = useBook().site;
  const [wall] = useState(toWallClock(Date.now(), timezone));
  const fields = [...shared, TIME];
  const form = useForm(fields, { ...initial, at: wall }, { key: `${key}:shared`, basis: "" });
  /** A time that was left alone is the moment of saving. */
  const timeOf = ({ at }: Values) => (at === wall ? undefined : fromWallClock(String(at), timezone));
  const submitting = (save: (values: Values) => Promise<void>, rows: (values: Values) => Omit<Reading, "values">) =>
    form.submitting(save, (values) => {
      const { problems, doubts } = rows(values);
      return { problems, doubts: [...doubts, ...slipsInTime(timeOf(values), timezone)] };
    });
  return { fields, form, timeOf, submitting };
}
