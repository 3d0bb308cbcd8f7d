/** A pit type is the part of the design that pits with the same type name share. */

import { type ElementState, ofType, type Pit } from "../../../base/api/types";
import { type Field, picked, typeFields } from "../../../data/records/fields";

const OWN_TO_EACH_PIT = [
  "code",
  "x_m",
  "y_m",
  "section",
  "top_level_m",
  "trial",
  "twin_of",
  "angle_deg",
  "note",
  "profile",
  "sounding",
];

export function pitTypeFields(): Field[] {
  const shared = typeFields("pit").filter(({ name }) => !OWN_TO_EACH_PIT.includes(name));
  return shared.map((field) => (field.name === "pit_type" ? { ...field, required: true } : field));
}

export function pitFields(...names: string[]): Field[] {
  return picked(typeFields("pit"), ...names);
}

export function pitsByType(elements: ElementState[]): Map<string, [Pit, ...Pit[]]> {
  const byType = new Map<string, [Pit, ...Pit[]]>();
  for (const { design } of elements.filter(ofType("pit"))) {
    const name = design.pit_type ?? "";
    if (!byType.get(name)?.push(design)) byType.set(name, [design]);
  }
  return byType;
}
