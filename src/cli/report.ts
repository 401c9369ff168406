export * from "../support/report.ts";
