// Keeps compiled modules in the browser's cache. kernel/startup.py reads and writes them as a file.
// The cache may be full, or not offered without HTTPS. Callers ignore that: Python only starts slowly.

export const BYTECODE_FILE = "/tmp/bytecode";
const CACHE = "stereorot";
const CACHE_KEY = new URL("../bytecode", import.meta.url);

export async function storedBytecode() {
  const cache = await caches.open(CACHE);
  const response = await cache.match(CACHE_KEY);
  return response && new Uint8Array(await response.arrayBuffer());
}

export async function storeBytecode(pyodide) {
  if (!pyodide.pyimport("sitecustomize").save()) return;
  const cache = await caches.open(CACHE);
  await cache.put(CACHE_KEY, new Response(pyodide.FS.readFile(BYTECODE_FILE)));
  pyodide.FS.unlink(BYTECODE_FILE);
}
