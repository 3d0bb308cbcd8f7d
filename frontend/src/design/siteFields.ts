import { type Field, ownField } from "../forms/fields";
import { catalogue } from "../state/session";

/** The zone of this device, which is most often the site's. */
export const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export function siteFields(currentZone: string): Field[] {
  const zones = [...new Set([currentZone, ...Intl.supportedValuesOf("timeZone")])].sort();
  const options = Object.fromEntries(zones.map((zone) => [zone, { ru: zone, en: zone }]));
  const works = Object.fromEntries(Object.entries(catalogue().works).map(([name, { title }]) => [name, title]));
  return [
    ownField("name", "Название", "Name"),
    ownField("timezone", "Часовой пояс", "Time zone", { options }),
    ownField("works", "Виды работ", "Kinds of work", { sort: "choices", options: works }),
  ];
}
