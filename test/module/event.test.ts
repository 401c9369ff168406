import { expect, test } from "vitest";
import { Emitter } from "../../src/support/event.ts";

test("listeners hear an event in order, from the one after they subscribe until they unsubscribe", () => {
  const emitter = new Emitter<number>();
  const heard: string[] = [];
  const stopFirst = emitter.subscribe((value) => {
    heard.push(`first ${value}`);
    if (value === 1) emitter.subscribe((later) => heard.push(`third ${later}`));
    if (value === 2) stopSecond();
  });
  const stopSecond = emitter.subscribe((value) => heard.push(`second ${value}`));
  emitter.emit(1);
  emitter.emit(2);
  stopFirst();
  stopFirst();
  emitter.emit(3);
  expect(heard).toEqual(["first 1", "second 1", "first 2", "third 2", "third 3"]);
});
