/** What the keypad asks for next. */

import type { Entry, Values } from "../../base/api/types";
import { type Draft, draftOf, type Field, kindFields, picked } from "../../data/records/fields";

export interface Step {
  kind: Entry["kind"];
  fields: Field[];
  /** The field that the keypad types into first. */
  first: string;
  prefilled: Draft;
  fixed: Values;
  /** What the yellow key does, if not save. */
  action?: string;
  /** The kind's own fields, where the tiles are others. */
  inFull?: (draft: Draft) => Draft;
  /** When it happened, if not at the moment of saving. */
  at?: string;
  /** Whether enough is typed, where no one field is required. */
  ready?: (draft: Draft) => boolean;
}

/** A step of some of a kind's own fields. */
export function stepFor(
  kind: Entry["kind"],
  names: string[],
  first: string,
  prefilled: Values = {},
  fixed: Values = {},
): Step {
  const fields = picked(kindFields(kind), ...names);
  return { kind, fields, first, prefilled: draftOf(fields, prefilled), fixed };
}
