// Learning, prediction and workbooks. This folder and the full module are left out of a first visit.
export { fetchModule, full } from "./engine.ts";
export { Learning } from "./Learning.tsx";
export { PredictView } from "./PredictView.tsx";
export { offerTable } from "./state.ts";
export { readSheet } from "./workbook.ts";
