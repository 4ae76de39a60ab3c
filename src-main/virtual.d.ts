// Made at build time by build/virtual-modules.ts.
declare module 'virtual:kissfft' {
  const wasm: Uint8Array<ArrayBuffer>;
  export default wasm;
}
declare module 'virtual:pffft' {
  export { default } from 'virtual:kissfft';
}
declare module 'virtual:dsp-kernels' {
  export { default } from 'virtual:kissfft';
}
declare module 'virtual:synth-kernels' {
  export { default } from 'virtual:kissfft';
}
declare module 'virtual:build' {
  export const version: string;
  export const builtAt: string;
  /** The folder of the built scripts, workers included. */
  export const bundleDir: string;
}

// Node's typings leave WebAssembly to the DOM library, which this side must not see.
declare namespace WebAssembly {
  class Module {
    constructor(bytes: Uint8Array);
  }
  class Memory {
    constructor(descriptor: { initial: number });
    readonly buffer: ArrayBuffer;
    grow(pages: number): number;
  }
  class Instance {
    constructor(module: Module, imports: object);
    readonly exports: unknown;
  }
}
