import type { Design } from "../../../base/api/types";
import { elementLink } from "../../../base/links";
import { useBook } from "../../../data/journal/book";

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
