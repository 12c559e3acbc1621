// The worker's downloads. They run side by side, report their progress, and fail with a reason.

// Its message ends a sentence for the reader: "Python cannot start, because …".
export class DownloadError extends Error {}

const browserFetch = self.fetch.bind(self);
const downloads = new Map(); // By address, the promise of a blob.
let expectedBytes = 0;
let receivedBytes = 0;

// Progress is reported as a share of this.
export function expectBytes(total) {
  expectedBytes = total;
}

export function hostName(url) {
  const { origin, host } = new URL(url);
  return origin === location.origin ? "this site" : host;
}

export function download(url, options) {
  if (!downloads.has(url)) downloads.set(url, read(url, options));
  return downloads.get(url);
}

async function read(url, options) {
  const chunks = [];
  try {
    const response = await browserFetch(url, options);
    if (!response.ok) {
      const file = decodeURIComponent(url.split("/").pop());
      throw new DownloadError(`${hostName(url)} did not deliver ${file} (status ${response.status})`, { cause: response.status });
    }
    const reader = response.body.getReader();
    for (let chunk; (chunk = (await reader.read()).value); ) {
      chunks.push(chunk);
      receivedBytes += chunk.length;
      postMessage({ progress: Math.min(receivedBytes / expectedBytes, 1) });
    }
  } catch (error) {
    downloads.delete(url);
    if (error instanceof DownloadError) throw error;
    throw new DownloadError(navigator.onLine ? `${hostName(url)} could not be reached` : "you are offline");
  }
  return new Blob(chunks, { type: url.endsWith(".wasm") ? "application/wasm" : "" });
}

// Pyodide reports no progress and fetches one stage after another, so we download its files for it.
// PRIVATE: it uses the global `fetch`, which now answers from those downloads. Pyodide still checks each wheel's checksum.
export function answerFetchFromDownloads() {
  self.fetch = async (resource, options) => {
    const url = String(resource);
    if (!downloads.has(url)) return browserFetch(resource, options);
    const blob = URL.createObjectURL(await downloads.get(url));
    downloads.delete(url);
    return browserFetch(blob, options).finally(() => URL.revokeObjectURL(blob));
  };
}
