import "@fontsource-variable/golos-text/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/pages.css";
import "./styles/drawings.css";
import "./styles/tamping.css";
import "./styles/offline.css";
import { render } from "preact";
import { App } from "./App";
import { loadCopies } from "./offline/copies";
import { startSending } from "./offline/sender";

void startSending();
void loadCopies();
render(<App />, document.getElementById("app") ?? document.body);
