// Pyodide's packages, as its lock file lists them.

import { DownloadError, download, hostName } from "./downloads.js";

// PRIVATE: how Pyodide folds names. Its lock file has ruamel-yaml, on which others depend as ruamel.yaml.
const lockKey = (name) => name.replace(/[-_.]+/g, "-").toLowerCase();

export class Packages {
  #address;

  // `address` is the folder of the wheels. `spared` lists, by package, dependencies to leave out.
  constructor(lock, address, spared) {
    this.lock = lock;
    this.#address = address;
    for (const [name, unneeded] of Object.entries(spared)) {
      const entry = this.#entry(name);
      entry.depends = entry.depends.filter((other) => !unneeded.includes(other));
    }
  }

  // The name of the package that has this module, if any has.
  providerOf(module) {
    return Object.keys(this.lock.packages).find((name) => this.#entry(name).imports.includes(module));
  }

  // Downloads these packages and their dependencies, except for those named in `loaded`.
  download(names, loaded = {}) {
    const all = new Set(names);
    for (const name of all) for (const other of this.#entry(name).depends) all.add(other);
    const missing = [...all].map((name) => this.#entry(name)).filter(({ name }) => !loaded[name]);
    return Promise.all(missing.map((entry) => download(this.#address + entry.file_name)));
  }

  async load(pyodide, names) {
    const missing = names.filter((name) => !pyodide.loadedPackages[this.#entry(name).name]);
    if (!missing.length) return;
    postMessage({ loading: missing });
    try {
      await this.download(missing, pyodide.loadedPackages);
      let damaged = false; // PRIVATE: a bad checksum is reported only to `errorCallback`.
      await pyodide.loadPackage(missing, { messageCallback() {}, errorCallback: () => (damaged = true) });
      if (damaged) throw new DownloadError(`the packages from ${hostName(this.#address)} arrived damaged`);
    } finally {
      postMessage({ loading: [] });
    }
  }

  #entry(name) {
    return this.lock.packages[lockKey(name)];
  }
}
