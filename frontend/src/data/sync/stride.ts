import { statusOf } from "../../base/api/client";

/** How much to move in one request: halved when a request gets no answer, so that a thin link still makes headway. */
export class Stride {
  size: number;

  constructor(private readonly most: number) {
    this.size = most;
  }

  async adapt<T>(request: Promise<T>): Promise<T> {
    try {
      const answer = await request;
      this.size = Math.min(this.most, this.size * 2);
      return answer;
    } catch (error) {
      if (statusOf(error) === 0) this.size = Math.ceil(Math.max(this.most / 20, this.size / 2));
      throw error;
    }
  }
}
