/** Typed ways to read a choice, such as an exporter or a sampler. */
import type { Choices, PluginComponent } from "../../generated/config.js";
import { shapes } from "../../generated/shapes.js";
import { isRecord, own } from "../../helpers/data/data.js";

export type PluginSettings = Record<string, unknown> | null;

/** What a choice holds. `kind` is a built-in component's name, or `plugin` for any other. */
export type Component<Name extends keyof Choices> =
  | {
      [Key in keyof Choices[Name]["components"]]-?: {
        kind: Key;
        name: Key;
        settings: Required<Choices[Name]["components"]>[Key];
      };
    }[keyof Choices[Name]["components"]]
  | (PluginComponent extends Choices[Name]["value"]
      ? { kind: "plugin"; name: string; settings: PluginSettings }
      : never);

/** `type` names the choice's type, since only that tells a built-in component from a plugin. */
export function componentOf<Name extends keyof Choices>(type: Name, choice: Choices[Name]["value"]): Component<Name> {
  const builtIn = own(shapes, type)?.properties;
  if (!builtIn) throw new TypeError(`${type} is not the name of a choice`);
  const entries = Object.entries(choice).filter(([, settings]) => settings !== undefined);
  const [[name, settings] = [], second] = entries;
  if (name === undefined || second)
    throw new TypeError(`a ${type} holds exactly one component, but this has ${entries.length}`);
  return { kind: Object.hasOwn(builtIn, name) ? name : "plugin", name, settings } as Component<Name>;
}

/** The settings under a key that the schema does not name, in a choice or at the top of a config. */
export function pluginSettings(holder: object, name: string): PluginSettings | undefined {
  const settings = own(holder as Record<string, unknown>, name);
  return settings === null || isRecord(settings) ? settings : undefined;
}
