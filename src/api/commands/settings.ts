import { STRING } from "../../core/data-types.js";
import { defaultOf, SETTINGS } from "../../core/settings.js";
import type { ParsedPlan } from "../../plan/parsed-plan.js";
import type { CommandOf } from "../../sql/commands/command.js";
import { type CommandRun, resultOf } from "./command-run.js";
import { shownEntries } from "./show.js";

export function set({ state }: CommandRun, { key, value }: CommandOf<"Set">): ParsedPlan {
  if (key !== undefined && value !== undefined) state.configure(key, value);
  const keys = key === undefined ? [...state.conf.keys()].sort() : [key];
  const shown = new Map(shownEntries(Object.fromEntries(state.conf)));
  const rows = keys.map((each) => [each, shown.get(each) ?? defaultOf(each) ?? "<undefined>"]);
  return resultOf({ key: STRING, value: STRING }, rows);
}

export function reset({ state }: CommandRun, { key }: CommandOf<"Reset">): void {
  for (const each of key === undefined ? [...state.conf.keys(), ...state.initialConf.keys()] : [key]) {
    state.configure(each, state.initialConf.get(each));
  }
}

export function describeSettings({ state }: CommandRun): ParsedPlan {
  const shown = new Map(shownEntries(Object.fromEntries(state.conf)));
  const rows = Object.values(SETTINGS)
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ key, fallback, description }) => [key, shown.get(key) ?? fallback(), description, ""]);
  return resultOf({ key: STRING, value: STRING, meaning: STRING, "Since version": STRING }, rows);
}
