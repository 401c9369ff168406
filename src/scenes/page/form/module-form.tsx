import type { ComponentChildren, VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import type { ParamDescription } from "../../../settings/describe.ts";
import type { FormField, FormNode } from "../../protocol.ts";
import { Cost } from "../cost.tsx";
import { Tool } from "../icon.tsx";
import { useCell } from "../state/cell.ts";
import { topics } from "../state/demo.ts";
import { useRefusal } from "../state/use-refusal.ts";
import { DraftInput, FieldError } from "./draft-input.tsx";
import { type Address, type Change, itemsOf, withField } from "./edit-scene.ts";
import { readText, showText } from "./settings-text.ts";
import { Form, useDraft } from "./use-draft.ts";
import { type FieldProps, ValueField } from "./value-field.tsx";

/** Longer lists, such as a montage of every module, start folded. */
const MOST_OPEN_ITEMS = 5;

interface ModuleFormProps {
  readonly node: FormNode;
  readonly address: Address;
  /** The settings that its list gives every item. Undefined where it is not in a list, and so takes no label. */
  readonly each?: readonly ParamDescription[];
  readonly folded?: boolean;
  /** Tools for its heading. */
  readonly children?: ComponentChildren;
}

/** Edits that are made with one click, and the refusal of the last. */
function useEdit(address: Address): [edit: (change: Change) => Promise<boolean>, error: string | undefined] {
  const form = useContext(Form);
  const [failure, noteReply] = useRefusal();
  const edit = async (change: Change): Promise<boolean> => {
    const reply = await form.edit(address, change);
    noteReply(reply);
    return reply.ok;
  };
  return [edit, failure?.error];
}

/** On a closed menu, an arrow or a letter would pick a module at once, and each step would be an edit. */
function openMenu(event: KeyboardEvent): void {
  const menu = event.target;
  if (!(menu instanceof HTMLSelectElement) || event.ctrlKey || event.metaKey || !/^(Arrow.*|\w)$/.test(event.key))
    return;
  if (!menu.showPicker) return;
  event.preventDefault();
  menu.showPicker();
}

function ModuleOptions(): VNode {
  const modules = useCell(topics.modules);
  const groups = {
    Effects: modules.filter(({ overlay, flag }) => !overlay && !flag),
    Overlays: modules.filter(({ overlay, flag }) => overlay && !flag),
    Others: modules.filter(({ flag }) => flag),
  };
  return (
    <>
      {Object.entries(groups).map(([group, members]) => (
        <optgroup key={group} label={group}>
          {members.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </optgroup>
      ))}
    </>
  );
}

/** The form of a module and all within it, made from their declarations. */
export function ModuleForm({ node, address, each, folded = false, children }: ModuleFormProps): VNode {
  const schema = useCell(topics.modules).find(({ name }) => name === node.module);
  const problem = useCell(topics.problems).find(({ path }) => path === node.path);
  const [open, setOpen] = useState(!folded);
  const [edit, error] = useEdit(address);
  const label = useDraft(showText(node.label ?? ""), address, (text) => (target) => ({
    ...target,
    label: text.trim() === "" ? undefined : readText(text),
  }));
  const own = node.params ?? schema?.params ?? [];
  const params = [...own, ...(each ?? [])];
  const fields = node.fields.filter(({ active }) => active);
  // The label and the list's settings belong to the place, so they outlast the module.
  const become = (module: string): Promise<boolean> =>
    edit((old) => {
      const ofList = ({ key }: FormField): boolean => !own.some((param) => param.key === key);
      return { module, label: old.label, fields: old.fields.filter(ofList) };
    });
  return (
    <fieldset class="module" aria-label={node.module} data-open={open}>
      <div class="module-head">
        <Tool
          icon="down"
          class="fold"
          label={`${open ? "Fold" : "Unfold"} ${node.module}`}
          disabled={fields.length === 0}
          onClick={() => setOpen(!open)}
        />
        <select
          class="module-name"
          aria-label="Module"
          id={`module-${address.flat().join("-")}`}
          title={schema?.description}
          onKeyDown={openMenu}
          value={node.module}
          onChange={async ({ currentTarget: { id, value } }) => {
            // The new module has new elements.
            if (await become(value)) requestAnimationFrame(() => document.getElementById(id)?.focus());
          }}
        >
          <ModuleOptions />
        </select>
        {each ? <DraftInput class="label" draft={label} label="Label" placeholder="label" /> : <span class="spacer" />}
        <Cost of={node.path} />
        {children}
      </div>
      <FieldError error={error ?? label.error ?? problem?.message} />
      {open &&
        fields.map((field) => {
          const param = params.find(({ key }) => key === field.key);
          const Field = field.items ? NestedField : ValueField;
          return param && <Field key={`${node.module} ${field.key}`} {...{ node, address, field, param }} />;
        })}
    </fieldset>
  );
}

function NestedField({ address, field: { key, items = [], list }, param }: FieldProps): VNode {
  const [edit, error] = useEdit(address);
  const change = (update: (old: readonly FormNode[]) => readonly FormNode[]): Promise<boolean> =>
    edit((node) => withField(node, key, { items: update(itemsOf(node, key)) }));
  const move = (from: number, to: number): Promise<boolean> =>
    change((old) => old.toSpliced(from, 1).toSpliced(to, 0, ...old.slice(from, from + 1)));
  // An item keeps its elements, and with them the focus, when it moves.
  const seen = new Map<string, number>();
  const identity = ({ module }: FormNode): string =>
    `${module} ${seen.set(module, (seen.get(module) ?? 0) + 1).get(module)}`;
  return (
    <div class="nested" data-key={key}>
      <div class="nested-head">
        <span class="key" title={param.description}>
          {key}
        </span>
        <span class="quiet ellipsis">{param.description}</span>
      </div>
      {items.map((item, index) => (
        <ModuleForm
          key={list ? identity(item) : key}
          node={item}
          address={[...address, [key, index]]}
          each={list ? (param.each ?? []) : undefined}
          folded={items.length > MOST_OPEN_ITEMS}
        >
          {list && (
            <>
              <Tool icon="up" label="Move up" disabled={index === 0} onClick={() => move(index, index - 1)} />
              <Tool
                icon="down"
                label="Move down"
                disabled={index === items.length - 1}
                onClick={() => move(index, index + 1)}
              />
              <Tool
                icon="close"
                label={`Remove from ${key}`}
                onClick={() => change((old) => old.toSpliced(index, 1))}
              />
            </>
          )}
        </ModuleForm>
      ))}
      {list && (
        <select
          class="add-item"
          aria-label={`Add to ${key}`}
          onKeyDown={openMenu}
          onChange={({ currentTarget }) => {
            const module = currentTarget.value;
            currentTarget.value = "";
            void change((old) => [...old, { module, fields: [] }]);
          }}
        >
          <option value="">+ Add to {key}</option>
          <ModuleOptions />
        </select>
      )}
      <FieldError error={error} />
    </div>
  );
}
