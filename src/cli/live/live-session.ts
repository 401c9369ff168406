export * from "../../session/live-session.ts";
