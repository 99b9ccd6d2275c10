export * from "../helpers/data/json-line.js";
