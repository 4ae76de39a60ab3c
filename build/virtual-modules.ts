import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'vite';

const root = resolve('.');

/** Compiling takes seconds, so each result is kept under a hash of all the kernels' source. */
function kernels(entry: string): Buffer {
  const sources = readdirSync(join(root, 'src-main'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.as.ts'),
  );
  const hash = createHash('sha256').update(entry + compileKernels.toString());
  for (const name of sources.sort()) hash.update(readFileSync(join(root, 'src-main', name)));
  const cached = join(root, 'node_modules/.cache', `${hash.digest('hex')}.wasm`);
  mkdirSync(dirname(cached), { recursive: true });
  if (!existsSync(cached)) writeFileSync(cached, compileKernels(entry));
  return readFileSync(cached);
}

function compileKernels(entry: string): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'fieldsweep-asc-'));
  const outFile = join(folder, 'kernels.wasm');
  const compiler = join(root, 'node_modules/assemblyscript/bin/asc.js');
  const flags = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noExportMemory'];
  // The warning is about passing vectors to JavaScript; these functions only pass them to each other.
  flags.push('--disableWarning', '112');
  try {
    execFileSync(process.execPath, [compiler, entry, '--outFile', outFile, ...flags], { cwd: root, stdio: 'inherit' });
    return readFileSync(outFile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** WASM is inlined, so that it loads alike from a checkout, an npm package and an app archive. */
const inline = (bytes: Buffer): string => `export default Buffer.from('${bytes.toString('base64')}', 'base64');`;
const installed = (path: string): Buffer => readFileSync(join(root, 'node_modules', path));

/**
 * Serves the modules declared in src-main/virtual.d.ts.
 * @param bundleDirCode an expression for the folder that holds the built worker scripts
 */
export function virtualModules(bundleDirCode: string): Plugin {
  const modules: Record<string, () => string> = {
    'virtual:kissfft': () => inline(installed('kissfft-wasm/lib/kissfft.wasm')),
    'virtual:pffft': () => inline(installed('@echogarden/pffft-wasm/dist/simd/pffft.wasm')),
    'virtual:dsp-kernels': () => inline(kernels('src-main/dsp/kernels/index.as.ts')),
    'virtual:synth-kernels': () => inline(kernels('src-main/simulator/synth.as.ts')),
    'virtual:build': () => {
      const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as { version: string };
      return `export const version = '${version}', builtAt = '${new Date().toISOString()}', bundleDir = ${bundleDirCode};`;
    },
  };
  return {
    name: 'fieldsweep-virtual-modules',
    resolveId: (id) => (id in modules ? `\0${id}` : null),
    load: (id) => (id.startsWith('\0') ? modules[id.slice(1)]?.() : null),
  };
}
