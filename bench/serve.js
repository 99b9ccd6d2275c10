// Measures `serve` where it meets a cluster. Exits with 1 if a figure is over its limit.
import { measurePods } from "./pods.js";
import { compare, printHead, within } from "./table.js";

printHead();
const { times, mebibytes } = await measurePods(1000);
compare("creating a pod", times, 1.5);
within("`serve --inject` with 1,000 Instrumentations, peak memory", mebibytes, 250, "MiB");
