import { FiresteelError, notImplemented } from "../core/errors.js";

/** Typed access to options whose keys are in lower case. Names are given as Spark spells them. */
export class OptionReader {
  constructor(private readonly options: Readonly<Record<string, string>>) {}

  /** The value under the first of the names that is set. */
  text(...names: string[]): string | undefined {
    const key = names.map((name) => name.toLowerCase()).find((name) => Object.hasOwn(this.options, name));
    return key === undefined ? undefined : this.options[key];
  }

  flag(name: string): boolean | undefined {
    const value = this.choice(name, ["true", "false"]);
    return value === undefined ? undefined : value === "true";
  }

  /** One of `choices`, in any letter case. */
  choice<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name)?.toLowerCase();
    if (text === undefined) return undefined;
    return choices.find((choice) => choice.toLowerCase() === text) ?? this.refuse(name, choices.join(" or "));
  }

  number(name: string, expects: string, isValid: (value: number) => boolean): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return text.trim() !== "" && isValid(Number(text)) ? Number(text) : this.refuse(name, expects);
  }

  /** The code of an ASCII character, or -1 for the empty string and NUL, which turn the feature off. */
  byte(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (text.length > 1 || /[\r\n]/.test(text)) this.refuse(name, "one character that is not a line break");
    if (text.charCodeAt(0) > 0x7f) throw notImplemented(`a character outside ASCII as the option ${name}`);
    return text.charCodeAt(0) || -1;
  }

  /** For an option of Spark's that works here only with the `supported` values, if with any. */
  limitTo(name: string, ...supported: string[]): void {
    const text = this.text(name);
    if (text === undefined || supported.some((value) => value.toLowerCase() === text.toLowerCase())) return;
    const choices = supported.map((value) => JSON.stringify(value)).join(" or ");
    const wayOut = `Leave it out${supported.length > 0 ? `, or use ${choices}` : ""}.`;
    throw notImplemented(`the option ${name} set to ${JSON.stringify(text)}`, wayOut);
  }

  refuse(name: string, expects: string): never {
    const detail = `The option ${name} cannot be ${JSON.stringify(this.text(name))}. It takes ${expects}.`;
    throw new FiresteelError("FIRESTEEL_INVALID_OPTION", detail);
  }
}
