/** A pit type is the part of the design that pits with the same type name share. */

import type { ElementState, Pit } from "../api/types";
import { type Field, typeFields } from "../forms/fields";
import { isPit } from "../pits/Plan";

const OWN_TO_EACH_PIT = ["code", "x_m", "y_m", "section", "top_level_m", "trial", "twin_of", "angle_deg", "note"];

export function pitTypeFields(): Field[] {
  const shared = typeFields("pit").filter(({ name }) => !OWN_TO_EACH_PIT.includes(name));
  return shared.map((field) => (field.name === "pit_type" ? { ...field, required: true } : field));
}

export function pitFields(...names: string[]): Field[] {
  return names.flatMap((name) => typeFields("pit").filter((field) => field.name === name));
}

export function pitsByType(elements: ElementState[]): Map<string, [Pit, ...Pit[]]> {
  const byType = new Map<string, [Pit, ...Pit[]]>();
  for (const { design } of elements.filter(isPit)) {
    const name = design.pit_type ?? "";
    if (!byType.get(name)?.push(design)) byType.set(name, [design]);
  }
  return byType;
}
