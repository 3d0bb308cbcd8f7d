/** A mixing rig's meters of water and grout. */

import type { Values } from "../../base/api/types";
import { t } from "../../base/language/language";

export const FLUIDS = ["water", "grout"] as const;
export const OF_FLUID = { water: "воды", grout: "раствора" };

/** The rules judge the volume, and the next stretch counts from the meter, so a slip in one is in the other too. */
export function slipsInCorrection(entry: Values, values: Values): string[] {
  return FLUIDS.flatMap((fluid) => {
    const [meter, volume] = [`${fluid}_meter_l`, `${fluid}_l`].map((name) => entry[name] !== values[name]);
    if (entry[`${fluid}_meter_l`] === undefined || entry[`${fluid}_l`] === undefined || meter === volume) return [];
    return meter
      ? t(
          `Счётчик ${OF_FLUID[fluid]} исправлен, а объём прежний. Проверяется именно объём`,
          `The ${fluid} meter is corrected but the volume is not. It is the volume that is judged`,
        )
      : t(
          `Объём ${OF_FLUID[fluid]} исправлен, а счётчик прежний. От него считается следующий ход`,
          `The volume of ${fluid} is corrected but the meter is not. The next stretch counts from it`,
        );
  });
}
