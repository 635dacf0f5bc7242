/** A digest of the site, set by scripts/site. It keeps the files of two builds apart in caches. */
declare const BUILD: string;
/** The files that the site needs offline. */
declare const SITE_FILES: string[];
/** Whether the site was built with a teacher's course. */
declare const OWN_COURSE: boolean;

/** Go's wasm_exec.js, which must come from the Go that built the engine. It defines the class Go. */
declare module "go-runtime";
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

declare module "*.choco" {
  const text: string;
  export default text;
}
