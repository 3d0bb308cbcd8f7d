import type { Building, StateOf } from "../../base/api/types";

type MarkState = StateOf<"mark">;

/** In the building's order along its walls, and then those that it does not list. */
export function marksOf(building: Building, marks: MarkState[]): MarkState[] {
  const listed = building.marks ?? [];
  const place = ({ design }: MarkState) => (listed.includes(design.code) ? listed.indexOf(design.code) : listed.length);
  return marks
    .filter(({ design }) => design.building === building.code || listed.includes(design.code))
    .sort((a, b) => place(a) - place(b));
}

export function marksOfNone(buildings: Building[], marks: MarkState[]): MarkState[] {
  const listed = new Set(buildings.flatMap((building) => building.marks ?? []));
  return marks.filter(({ design }) => !design.building && !listed.has(design.code));
}
