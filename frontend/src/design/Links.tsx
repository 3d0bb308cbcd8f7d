import type { Design } from "../api/types";
import { elementLink } from "../links";
import { useBook } from "../state/book";

export function Links({ designs }: { designs: Design[] }) {
  const book = useBook();
  return (
    <div class="actions">
      {designs.map(({ code }) => (
        <a key={code} class="button" href={elementLink(book.code, code)}>
          {code}
        </a>
      ))}
    </div>
  );
}
