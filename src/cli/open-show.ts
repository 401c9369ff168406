export * from "../session/open-show.ts";
