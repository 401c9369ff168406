export * from "../session/production.ts";
