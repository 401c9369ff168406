import { render } from "preact";
import { App } from "./app.tsx";
import { handleShortcut } from "./shortcuts.ts";
import { connect } from "./state/demo.ts";
import { keepWatching } from "./state/view.ts";

keepWatching();
connect();
addEventListener("keydown", handleShortcut);
render(<App />, document.body);
