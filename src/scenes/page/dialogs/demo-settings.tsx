import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { parseValue } from "../../../../rocket/key-value.ts";
import { bpmOf, bpmProblem, tempoOf, tempoSections } from "../../../../rocket/tempo.ts";
import type { Reply, SettingsEdit } from "../../protocol.ts";
import { FieldError } from "../form/draft-input.tsx";
import { numberProblem } from "../number-field.tsx";
import { ask, refusal, topics } from "../state/demo.ts";
import { tempo } from "../state/playhead.ts";
import { Entry } from "./entry.tsx";
import { TempoEntries, type TypedTempo } from "./tempo-entries.tsx";
import { type DialogProps, useSubmit } from "./use-submit.ts";

/** The demo's settings, as they are typed. */
interface Typed {
  readonly title: string;
  readonly music: string;
  readonly offset: string;
  readonly rpb: string;
  readonly sections: readonly TypedTempo[];
}

function savedSettings(): Typed {
  const { title, music = "", musicOffset = 0 } = topics.demo.value;
  const sections = tempoSections(tempo.value).map(({ row, bpm }) => ({ row: String(row), bpm: String(bpm) }));
  return { title, music, offset: String(musicOffset), rpb: String(tempo.value.rpb), sections };
}

function problemOf({ offset, rpb, sections }: Typed): string | undefined {
  const rows = sections.map(({ row }) => parseValue(row));
  const twice = rows.find((row, index) => rows.indexOf(row) < index);
  const problems = [
    ["First beat", numberProblem(offset)],
    ["Rows a beat", numberProblem(rpb, 1)],
    ...sections.map(({ row, bpm }) => ["Tempo", numberProblem(bpm) ?? numberProblem(row, 0)]),
    ["Tempo", twice === undefined ? undefined : `two of them start at row ${twice}. Remove one.`],
    ["Tempo", bpmProblem(bpmByRow(sections))],
  ];
  return problems.find(([, problem]) => problem !== undefined)?.join(": ");
}

function bpmByRow(sections: readonly TypedTempo[]): Record<number, number> {
  return Object.fromEntries(sections.map(({ row, bpm }) => [parseValue(row), parseValue(bpm)]));
}

/** Only what the author has changed is sent, so that the rest of the file stays as it is written. */
function editOf(typed: Typed, before: Typed): SettingsEdit {
  const changed = <Value,>(key: keyof Typed, value: Value): Value | undefined =>
    JSON.stringify(typed[key]) === JSON.stringify(before[key]) ? undefined : value;
  return {
    type: "configure",
    title: changed("title", typed.title),
    music: changed("music", typed.music.trim()),
    music_offset: changed("offset", parseValue(typed.offset)),
    rpb: changed("rpb", parseValue(typed.rpb)),
    bpm: changed("sections", bpmOf(tempoOf(bpmByRow(typed.sections), 1))),
  };
}

export function DemoSettings({ close }: DialogProps): VNode {
  const before = useRef(savedSettings());
  const [typed, setTyped] = useState(before.current);
  const [files, setFiles] = useState<readonly string[]>([]);
  const [detecting, setDetecting] = useState(false);
  const [submit, error] = useSubmit(close);
  const [submitDetection, detectionError] = useSubmit(() => {});
  const set = (update: Partial<Typed>): void => setTyped((old) => ({ ...old, ...update }));
  const dirty = JSON.stringify(typed) !== JSON.stringify(before.current);
  useEffect(() => {
    void ask({ type: "music-files" }).then((reply) => setFiles((reply.ok && reply.files) || []));
  }, []);

  const save = async (): Promise<Reply> => {
    const problem = problemOf(typed);
    if (problem) return refusal(problem, "input");
    return dirty ? ask(editOf(typed, before.current)) : { ok: true };
  };
  const detect = async (): Promise<Reply> => {
    // It is the demo's music that is listened to, so a newly chosen file is saved first.
    if (typed.music !== before.current.music) {
      const chosen = await ask({ type: "configure", music: typed.music.trim() });
      if (!chosen.ok) return chosen;
      before.current = { ...before.current, music: typed.music };
    }
    // A tempo that was just tapped or typed says which of a tune's pulses is its beat.
    const rough = typed.sections[0]?.bpm ?? "";
    const near = rough === before.current.sections[0]?.bpm ? undefined : parseValue(rough);
    const reply = await ask({ type: "detect-tempo", near });
    if (!reply.ok) return reply;
    const found = { row: "0", bpm: String(reply.bpm) };
    setTyped((old) => ({ ...old, offset: String(reply.offset), sections: old.sections.with(0, found) }));
    return reply;
  };
  return (
    <form class="dialog-body" data-dirty={dirty} onSubmit={() => submit(save)}>
      <Entry label="Title" first wide value={typed.title} onInput={(title) => set({ title })} />
      <Entry
        label="Music"
        wide
        list="music-files"
        placeholder={files[0] ? `Such as ${files[0]}` : "Put a file in the demo's folder, and name it here"}
        value={typed.music}
        onInput={(music) => set({ music })}
      />
      <datalist id="music-files">
        {files.map((file) => (
          <option key={file} value={file} />
        ))}
      </datalist>
      <Entry label="First beat" value={typed.offset} onInput={(offset) => set({ offset })}>
        <span class="quiet">seconds into the music, where the demo starts</span>
      </Entry>
      <TempoEntries
        sections={typed.sections}
        detecting={detecting}
        onChange={(sections) => set({ sections })}
        onDetect={() => {
          setDetecting(true);
          submitDetection(() => detect().finally(() => setDetecting(false)));
        }}
      />
      <Entry label="Rows a beat" value={typed.rpb} onInput={(rpb) => set({ rpb })} />
      <FieldError error={detectionError} />
      <FieldError error={error} />
      <div class="buttons">
        <span class="quiet">Keys stay on their rows, so a new tempo moves them in time.</span>
        <button type="submit" class="button primary">
          Save
        </button>
      </div>
    </form>
  );
}
