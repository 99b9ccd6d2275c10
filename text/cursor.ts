export * from "../helpers/data/cursor.js";
