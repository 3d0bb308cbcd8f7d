import { sectionName } from "../documents/DocumentsPage";
import { kindFields, picked, shown } from "../forms/fields";
import { t } from "../i18n/language";

export function stageTitle(stage: string): string {
  return picked(kindFields("acceptance"), "stage").map((field) => shown(field, stage))[0] ?? "";
}

export function occasionTitle({ section, stage }: { section?: string | null; stage: string }): string {
  return `${sectionName(section)} · ${stageTitle(stage)}`;
}

/** In the order in which they ask for attention. */
export function stateNames(): Record<string, string> {
  return {
    review: t("Пересмотреть", "To review"),
    blocked: t("Мешает отклонение", "Held by a deviation"),
    ready: t("Можно принять", "Ready to accept"),
    unfinished: t("Не окончено", "Not finished"),
    accepted: t("Принято", "Accepted"),
  };
}
