import { answer, client, Failure } from "../../../base/api/client";
import type { LimitSet, OwnLimits } from "../../../base/api/types";

const SETS = "/api/v1/limit-sets";
const ONE = `${SETS}/{set_id}` as const;

const at = (id: number) => ({ params: { path: { set_id: id } } });

export const listSets = () => answer(client.GET(SETS));
export const getSet = (id: number) => answer(client.GET(ONE, at(id)));
export const removeSet = (id: number) => answer(client.DELETE(ONE, at(id)));

export function createSet(name: string, limits: OwnLimits) {
  return answer(client.POST(SETS, { body: { format: 1, name, limits } }));
}

/** Starts from the set as it is now, so that a change made elsewhere is not undone. */
export async function changeSet(id: number, change: (latest: LimitSet) => Partial<LimitSet>) {
  const latest = await getSet(id);
  const { name, limits } = { ...latest, ...change(latest) };
  return answer(client.PUT(ONE, { ...at(id), body: { format: 1, name, limits } }));
}

/** As a new set, or in place of one. The bytes go as they are: parsing them here would hide a repeated limit. */
export async function loadSet(file: File, replacedId?: number) {
  const raw = { body: {} as never, bodySerializer: () => file };
  try {
    return await answer(replacedId ? client.PUT(ONE, { ...at(replacedId), ...raw }) : client.POST(SETS, raw));
  } catch (error) {
    if (!(error instanceof Failure && error.explained)) throw error;
    const problems = error.problems.map(({ place, message }) => {
      const where = [file.name, place].filter(Boolean).join(", ");
      return { place, message: { ru: `Файл ${where}: ${message.ru}`, en: `File ${where}: ${message.en}` } };
    });
    throw new Failure(error.status, problems);
  }
}
