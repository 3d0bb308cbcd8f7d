import type { ElementState } from "../../base/api/types";

export function measure({ summary }: ElementState, name: string): number | undefined {
  // A list that the device kept from an earlier version has no measures.
  const value = summary.measures?.[name] ?? summary.results[name];
  return typeof value === "number" ? value : undefined;
}
