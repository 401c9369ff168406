export * from "../session/load-catalog.ts";
