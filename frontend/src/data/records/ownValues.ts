import type { Pit, Values } from "../../base/api/types";

/** A design without what a calculation filled in, so that a copy of it does not pass that off as the designer's. */
export function ownValues(design: object): Values {
  const { calculated = [], ...values } = design as Values & Pick<Pit, "calculated">;
  for (const { field, value } of calculated) if (values[field] === value) delete values[field];
  return values;
}
