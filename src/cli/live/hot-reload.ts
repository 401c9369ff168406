export * from "../../session/hot-reload.ts";
