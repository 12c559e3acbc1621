// Runs Python off the page's thread, and answers the calls of python.js.

import { storeBytecode } from "./worker/bytecode.js";
import { DownloadError } from "./worker/downloads.js";
import { startPython } from "./worker/start.js";

let pyodide, packages, session, isOwnRuntime;

const calls = {
  async start(plan, maxTouchPoints) {
    ({ pyodide, packages } = await startPython(plan, maxTouchPoints));
    isOwnRuntime = plan.runtime.startsWith(plan.root);
    const send = (output) => postMessage({ output: JSON.parse(output) });
    session = pyodide.pyimport("explorable._live.kernel.session").Session(send, plan.absent.join(" "));
  },

  // Gives the text of the cell's error, if it has one.
  async run(index, code, needed) {
    let added;
    try {
      for (;;) {
        await packages.load(pyodide, needed);
        const failure = JSON.parse(session.run(index, code));
        // An edit may import a package that the post did not. Then load it, and run the cell again.
        const lacking = packages.providerOf(failure?.lacks);
        if (!lacking || needed.includes(lacking) || lacking === "ipython") return failure?.text;
        needed = [...needed, (added = lacking)];
        postMessage({ output: { kind: "clear" } });
      }
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      // A site that serves Pyodide has only the packages of its posts. Some hosts say 403 for 404.
      const isLeftOut = isOwnRuntime && added && [403, 404].includes(error.cause);
      if (isLeftOut) return `This site does not offer ${added}. To use it, download the notebook.`;
      return `A package is missing, because ${error.message}.`;
    }
  },

  frame: (explorer, position) => JSON.parse(session.frame(explorer, JSON.stringify(position))),

  storeBytecode: () => storeBytecode(pyodide),
};

self.onmessage = async ({ data: { id, call, values } }) => {
  try {
    postMessage({ id, result: await calls[call](...values) });
  } catch (error) {
    const lastLine = String(error.message).trim().split("\n").pop();
    postMessage({ id, error: error instanceof DownloadError ? lastLine : `the browser reports “${lastLine}”` });
  }
};
