import { useLocation } from "preact-iso";
import { FIELD_SCREENS } from "../links";
import { Mixing } from "../mixing/Mixing";
import { Tamping } from "../pits/Tamping";
import { useBook } from "../state/book";
import { useStory } from "../state/hooks";
import { Testing } from "../testing/Testing";
import { Loading } from "../ui/notices";
import { ElementPage } from "./ElementPage";

/** The screen with a keypad that suits the element. */
export function FieldPage() {
  const code = useLocation().query.code ?? "";
  const book = useBook();
  const { story, problems } = useStory(code);
  if (!story) return <Loading problems={problems} />;
  const { design } = story;
  const screen = FIELD_SCREENS[design.type];
  if (!screen || !book.mayLog(screen.kind)) return <ElementPage />;
  if (design.type === "pit") return <Tamping key={code} pit={design} story={story} />;
  if (design.type === "load_test") return <Testing key={code} test={design} story={story} />;
  return design.type === "pile" || design.type === "strip" ? <Mixing key={code} work={design} story={story} /> : null;
}
