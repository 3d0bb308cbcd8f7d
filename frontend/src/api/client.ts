import createClient from "openapi-fetch";
import type { paths } from "./schema";
import type { Problem } from "./types";

const PATIENCE_MS = 30_000;

export const client = createClient<paths>({
  fetch: (request) => fetch(request, { signal: AbortSignal.timeout(PATIENCE_MS) }),
});

/** A request that did not succeed. Status 0 means that no answer came. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    readonly problems: Problem[],
  ) {
    super(problems.map((problem) => problem.message.en).join("; "));
  }
}

const NO_ANSWER: Problem = { place: "", message: { ru: "Нет связи с сервером", en: "The server cannot be reached" } };

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof Failure) return error.problems;
  console.error(error);
  return [{ place: "", message: { ru: `Сбой: ${error}`, en: `Something failed: ${error}` } }];
}

/** The body of a successful answer; anything else is thrown as a `Failure`. */
export async function answer<T>(request: Promise<{ data?: T; error?: unknown; response: Response }>): Promise<T> {
  const { data, error, response } = await request.catch(() => {
    throw new Failure(0, [NO_ANSWER]);
  });
  if (response.ok) return data as T;
  throw new Failure(response.status, (error as { problems?: Problem[] } | undefined)?.problems ?? [NO_ANSWER]);
}

export function atSite(code: string) {
  return { params: { path: { code } } };
}
