import "./jitless.ts";
import "./theme.ts";
import "./styles/drafts.css";
import "./styles/studies.css";
import { render } from "preact";
import { followAddress } from "./state/route.ts";
import { loadService } from "./state/session.ts";
import { watchStudies } from "./state/studies.ts";
import { warnBeforeLeaving } from "./state/uploads.ts";
import { App } from "./views/app.tsx";

followAddress();
watchStudies();
warnBeforeLeaving();
void loadService();
render(<App />, document.getElementById("app") ?? document.body);
