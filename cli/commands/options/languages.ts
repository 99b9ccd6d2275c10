import { InvalidArgumentError, Option } from "commander";
import {
  DECLARATIVE_LANGUAGES,
  INJECTION_LANGUAGES,
  type InjectionLanguage,
} from "../../../runtime/objects/instrumentation.js";

export function declarativeLanguagesOption(): Option {
  const help = `the languages that read a config file (default: ${DECLARATIVE_LANGUAGES.join(",")})`;
  return new Option("--declarative-languages <list>", help).argParser((text): InjectionLanguage[] => {
    const names = text.split(",").map((name) => INJECTION_LANGUAGES.find((language) => language === name.trim()));
    if (names.includes(undefined))
      throw new InvalidArgumentError(`Expected some of ${INJECTION_LANGUAGES.join(", ")}.`);
    return names as InjectionLanguage[];
  });
}
