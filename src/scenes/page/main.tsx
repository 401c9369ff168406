import { render } from "preact";
import { App } from "./app.tsx";
import { askBeforeLeaving } from "./ask-before-leaving.ts";
import { handleShortcut } from "./commands/shortcuts.ts";
import { connect } from "./state/demo.ts";
import { resumeMidi } from "./state/midi.ts";
import { keepWatching } from "./state/view.ts";

keepWatching();
connect();
resumeMidi();
addEventListener("beforeunload", askBeforeLeaving);
addEventListener("keydown", handleShortcut);
render(<App />, document.body);
