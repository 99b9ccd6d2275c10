export * from "../helpers/data/data.js";
