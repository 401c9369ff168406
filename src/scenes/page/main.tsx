import { render } from "preact";
import { App } from "./app.tsx";
import { askBeforeLeaving } from "./ask-before-leaving.ts";
import { blurClickedButton, handleShortcut, leaveTypedField } from "./commands/shortcuts.ts";
import { connect } from "./state/demo.ts";
import { acceptDroppedFiles } from "./state/dropped-files.ts";
import { resumeMidi } from "./state/midi.ts";
import { keepWatching } from "./state/view.ts";

keepWatching();
connect();
resumeMidi();
acceptDroppedFiles();
addEventListener("beforeunload", askBeforeLeaving);
addEventListener("keydown", handleShortcut);
addEventListener("pointerdown", leaveTypedField, { capture: true });
addEventListener("click", blurClickedButton, { capture: true });
render(<App />, document.body);
