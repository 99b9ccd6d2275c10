/** `npm run docs`. Its bundle is two folders deep, as those of dist/ are. */
import { packagePath } from "../../helpers/files/package-path.js";
import { writeFiles } from "../../helpers/files/write-files.js";
import { lookupPages } from "./pages.js";

writeFiles(new Map((await lookupPages()).map(({ path, text }) => [packagePath(path), text])));
