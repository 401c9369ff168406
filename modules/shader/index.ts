import { shaderModule } from "tapline";

// A host replaces this with one that has its files and its graphics.
export default shaderModule();
