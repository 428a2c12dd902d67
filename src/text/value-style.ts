import { notImplemented } from "../core/errors.js";
import { timeZoneOf } from "../core/time-zone.js";
import { splitPattern } from "./datetime-pattern.js";
import type { OptionReader } from "./options.js";
import type { DateOrder, DecimalMark } from "./spellings.js";

/** How CSV and JSON spell values. Plain data. */
export interface ValueStyle {
  readonly timeZone: string;
  readonly dateFormat: string | undefined;
  readonly timestampFormat: string | undefined;
  readonly timestampNtzFormat: string | undefined;
  readonly decimalMark: DecimalMark | undefined;
  readonly dateOrder: DateOrder | undefined;
  readonly nan: string;
  readonly positiveInfinity: string;
  readonly negativeInfinity: string;
  /** Whether `12.0` is an integer, as it is to JavaScript and is not to Spark. */
  readonly takesWholeFractions: boolean;
  /** Whether only Spark's own spellings are read and written, as by `from_csv` and `to_json`. Files get more. */
  readonly isExact: boolean;
  /** Whether to print the types that could not be read back, as a file must not. */
  readonly printsAnyType?: boolean;
}

export function valueStyleOf(options: OptionReader, sessionTimeZone: string, use: "format" | "parse"): ValueStyle {
  options.limitTo("enableDateTimeParsingFallback", "false");
  const locale = localeOf(options);
  const pattern = (name: string): string | undefined => {
    const text = options.text(name);
    if (text === undefined) return undefined;
    splitPattern(text, use);
    if (locale !== undefined && locale.language !== "en" && /MMM|LLL|QQQ|qqq|[EGaz]/.test(text.replace(/'.*?'/g, ""))) {
      throw notImplemented(`names in a datetime pattern in the locale ${locale}`, "Only English names are known.");
    }
    return text;
  };
  const mark = locale && (new Intl.NumberFormat(locale.toString()).format(1.5).includes(",") ? "," : ".");
  return {
    timeZone: timeZoneOf(options.text("timeZone") ?? sessionTimeZone).id,
    dateFormat: pattern("dateFormat"),
    timestampFormat: pattern("timestampFormat"),
    timestampNtzFormat: pattern("timestampNTZFormat"),
    decimalMark: mark,
    dateOrder: undefined,
    nan: options.text("nanValue") ?? "NaN",
    positiveInfinity: options.text("positiveInf") ?? "Inf",
    negativeInfinity: options.text("negativeInf") ?? "-Inf",
    takesWholeFractions: false,
    isExact: false,
  };
}

function localeOf(options: OptionReader): Intl.Locale | undefined {
  const tag = options.text("locale");
  if (tag === undefined) return undefined;
  const isKnown =
    /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2}|-\d{3})?$/i.test(tag) && Intl.NumberFormat.supportedLocalesOf(tag)[0];
  return isKnown ? new Intl.Locale(tag) : options.refuse("locale", "a language tag such as en-US or de-DE");
}
