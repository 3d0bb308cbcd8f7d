/** A stretch of a mixer's travel, from its start on the stopwatch to its entry. */

import type { DesignOf, EntryOf, Values } from "../api/types";
import { type Step, stepFor } from "../field/Pad";
import { type Draft, draftOf, kindFields, readDraft } from "../forms/fields";
import { t } from "../i18n/language";
import { spell } from "../i18n/numbers";
import { recall, remember } from "../state/memory";

export type Work = DesignOf<"pile" | "strip">;
export type Stretch = EntryOf<"mixing" | "strip_run">;

export interface Settings {
  from_m: number;
  to_m: number;
  rpm?: number;
  water_meter_l?: number;
  grout_meter_l?: number;
}

/** It is kept on the device, so that a reload does not stop the watch. */
export interface Run {
  settings: Settings;
  startedAt: number;
  stoppedAt?: number;
  /** The mixer went on past the mark, so the next stretch began as this one ended. */
  goesOn?: boolean;
}

const FLUIDS = ["water", "grout"] as const;
const MINUTE = 60_000;

export function kindOf(work: Work) {
  return work.type === "pile" ? "mixing" : "strip_run";
}

/** The rulebook's draft says where the next stretch ends; until it comes, one metre on will do. */
export function nextSettings(work: Work, site: string, last: Stretch | undefined, draft: Values | undefined): Settings {
  const from_m = last?.to_m ?? 0;
  const down = !last || from_m === 0 || (last.to_m > last.from_m && from_m < work.length_m);
  const { rpm, water_meter_l = 0, grout_meter_l = 0 } = { ...recall<Partial<Settings>>(`mixer:${site}`), ...last };
  const to_m = down || work.type === "strip" ? Math.min(from_m + 1, work.length_m) : Math.max(from_m - 1, 0);
  const foreseen =
    draft?.from_m === from_m ? { to_m: Number(draft.to_m), rpm: (draft.rpm as number | undefined) ?? rpm } : {};
  return { from_m, to_m, rpm, water_meter_l, grout_meter_l, ...foreseen };
}

/** The rig's meters run on from one pile to the next. */
export function carryOver(site: string, { rpm, water_meter_l, grout_meter_l }: Values) {
  remember(`mixer:${site}`, { rpm, water_meter_l, grout_meter_l });
}

function tiles(work: Work): string[] {
  const metered = FLUIDS.filter((fluid) => fluid === "grout" || work.type === "pile" || work.water_m3);
  return ["to_m", ...(work.type === "pile" ? ["rpm"] : []), ...metered.map((fluid) => `${fluid}_meter_l`)];
}

export function startStep(work: Work, settings: Settings): Step {
  const step = stepFor(
    kindOf(work),
    ["from_m", ...tiles(work)],
    settings.rpm || work.type === "strip" ? "to_m" : "rpm",
    { ...settings },
  );
  return { ...step, action: t("Старт", "Start") };
}

export function stopStep(work: Work, run: Run): Step {
  const { settings } = run;
  const pumped = settings.to_m > settings.from_m && work.water_m3 && work.type === "pile" ? "water" : "grout";
  const step = stepFor(
    kindOf(work),
    tiles(work),
    `${pumped}_meter_l`,
    { ...settings },
    { from_m: settings.from_m, minutes: minutesOf(run) },
  );
  const inFull = (draft: Draft) =>
    draftOf(kindFields(step.kind), withVolumes({ ...step.fixed, ...readDraft(step.fields, draft).values }, settings));
  return { ...step, inFull };
}

export function minutesOf({ startedAt, stoppedAt = Date.now() }: Run): number {
  return Math.max(0.01, Number(((stoppedAt - startedAt) / MINUTE).toFixed(2)));
}

/** A meter counts up and a tank's gauge counts down, so the difference either way is what was pumped. */
export function withVolumes(values: Values, start: Settings): Values {
  const volumes = FLUIDS.flatMap((fluid) => {
    const [before, after] = [start[`${fluid}_meter_l`], values[`${fluid}_meter_l`]];
    return before === undefined || typeof after !== "number"
      ? []
      : [[`${fluid}_l`, Number(Math.abs(after - before).toFixed(3))]];
  });
  return { ...values, ...Object.fromEntries(volumes) };
}

export function slipsIn(values: Values, work: Work): string[] {
  return FLUIDS.flatMap((fluid) => {
    const [pumped, design] = [Number(values[`${fluid}_l`] ?? 0), work[`${fluid}_m3`]];
    if (!design || pumped <= design * 1500) return [];
    const [ru, en] = fluid === "water" ? ["воды", "water"] : ["раствора", "grout"];
    return [
      t(
        `${spell(pumped)} л ${ru} за один ход — намного больше всего проектного объёма`,
        `${spell(pumped)} L of ${en} in one stretch is far more than the whole design`,
      ),
    ];
  });
}
