import { answer, client } from "../../base/api/client";
import type { Site } from "../../base/api/types";
import { keepAnswer, lastAnswer } from "../device/answers";
import { me } from "./session";

export async function listSites(): Promise<Site[]> {
  const key = `sites:${me.value?.login}`;
  const { sites } = await answer(client.GET("/api/v1/sites"));
  await keepAnswer(key, sites);
  return sites;
}

export function sitesLastListed(): Promise<Site[] | undefined> {
  return lastAnswer(`sites:${me.value?.login}`);
}
