import { InvalidArgumentError, Option } from "commander";
import { FINDING_CODES } from "../../../runtime/findings/finding.js";
import { didYouMean } from "../../../runtime/findings/suggest.js";

export function ignoreOption(): Option {
  return new Option("--ignore <codes>", "leave out the findings with these codes; can be repeated").argParser(
    (text, earlier: string[] = []) => {
      const codes = text.split(",").map((code) => code.trim());
      const unknown = codes.find((code) => !FINDING_CODES.some((known) => known === code));
      if (unknown !== undefined)
        throw new InvalidArgumentError(`There is no code ${unknown}${didYouMean(unknown, FINDING_CODES) || "."}`);
      return [...earlier, ...codes];
    },
  );
}
