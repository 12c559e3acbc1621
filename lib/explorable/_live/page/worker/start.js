// Starts Pyodide, with the library, the post's files and the packages of its first cells.

import { BYTECODE_FILE, storedBytecode } from "./bytecode.js";
import { DownloadError, answerFetchFromDownloads, download, expectBytes } from "./downloads.js";
import { Packages } from "./packages.js";

const HOME = "/home/pyodide/site/posts/post"; // Deep enough for a path like ../../data.csv.
const REVALIDATE = { cache: "no-cache" }; // For files that keep their names from one build to the next.

export async function startPython(plan, maxTouchPoints) {
  // PRIVATE: Pyodide avoids a crash on iPads, which claim to be Macs and differ only by this property.
  // A worker lacks it, so it comes from the page.
  navigator.maxTouchPoints ??= maxTouchPoints;
  expectBytes(plan.bytes);
  answerFetchFromDownloads();
  const lockFile = download(`${plan.runtime}pyodide-lock.json`);
  const siteFile = (url) => download(url, REVALIDATE).then((blob) => blob.arrayBuffer());
  const [{ loadPyodide }, lockText, wheel, files, bytecode] = await Promise.all([
    // After the lock file, since a failed download gives a reason and a failed import does not.
    lockFile.then(() => import(`${plan.runtime}pyodide.mjs`)),
    lockFile.then((blob) => blob.text()),
    siteFile(plan.wheel),
    Promise.all(plan.files.map(async ({ name, url }) => [name, await siteFile(url)])),
    storedBytecode().catch(() => null),
    download(`${plan.runtime}pyodide.asm.wasm`),
    download(`${plan.runtime}python_stdlib.zip`),
  ]);

  const packages = new Packages(JSON.parse(lockText), plan.runtime, plan.spared);
  const firstPackages = plan.cells.find((cell) => cell.packages.length)?.packages ?? [];
  let pyodide, packageFolder;
  packages
    .download(firstPackages)
    .then(() => {
      postMessage({ arrived: true });
      return packages.download(plan.packages, pyodide?.loadedPackages);
    })
    .catch(() => {}); // A failed download is tried again, and reported, when its package is needed.

  const failure = webAssemblyFailure();
  const loading = loadPyodide({
    indexURL: plan.runtime,
    packageBaseUrl: plan.runtime,
    lockFileContents: packages.lock,
    fsInit(FS, { sitePackages }) {
      packageFolder = sitePackages;
      FS.mkdirTree(sitePackages);
      FS.writeFile(`${sitePackages}/sitecustomize.py`, plan.startup);
      if (bytecode) FS.writeFile(BYTECODE_FILE, bytecode);
    },
    stdout() {},
    stderr() {},
  });
  pyodide = await Promise.race([loading, failure]);
  // PRIVATE: WebKit ends a worker only while it runs JavaScript. With this buffer, though nothing is ever
  // written to it, Python keeps calling JavaScript to look for an interrupt.
  pyodide.setInterruptBuffer(new Int32Array(1));
  await packages.load(pyodide, firstPackages);
  pyodide.unpackArchive(wheel, "wheel", { extractDir: packageFolder });
  writePostFiles(pyodide, files);
  return { pyodide, packages };
}

// Rejects if the browser refuses Pyodide's WebAssembly. PRIVATE: Pyodide calls this function, only logs that, and waits for ever.
function webAssemblyFailure() {
  return new Promise((_, reject) => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...given) =>
      instantiate(...given).catch((error) => {
        reject(error instanceof WebAssembly.CompileError ? new DownloadError("its download arrived damaged") : error);
        throw error;
      });
  });
}

function writePostFiles({ FS, PATH }, files) {
  FS.mkdirTree(HOME);
  FS.chdir(HOME);
  for (const [name, content] of files) {
    FS.mkdirTree(PATH.dirname(PATH.normalize(`${HOME}/${name}`)));
    FS.writeFile(name, new Uint8Array(content));
  }
}
