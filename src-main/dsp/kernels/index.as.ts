// SIMD kernels in AssemblyScript. They import the memory that they work in and keep no state of their own.
// Counts are of 32-bit floats unless named otherwise. A kernel may run up to 64 bytes past the end of a buffer,
// which Arena.floats allows for.
export * from './convert.as';
export * from './samples.as';
export * from './rails.as';
export * from './bins.as';
export * from './reduce.as';
export * from './density.as';
export * from './cells.as';
export * from './bursts.as';
export * from './envelope.as';
export * from './survey.as';
export * from './power-fft.as';
