// A static page's source of frames: a recording, loaded when its figure nears the view or is used.
{
  const loadFile = (address) =>
    new Promise((resolve, reject) => {
      const script = Object.assign(document.createElement("script"), { src: address });
      script.onload = script.onerror = () => {
        script.remove();
        if (script.recording) resolve(script.recording);
        else reject(new Error("This figure's frames could not be loaded. Move a control to try again."));
      };
      document.head.append(script);
    });

  // A recording is in a file beside the page, or packed in the page with carried/unpack.js.
  const load = ({ src, recording }) => (src ? loadFile(src) : stereorot.unpack(recording).then(JSON.parse));

  const recorded = (dataset, sliders, settled) => {
    let frames = null;
    // The last slider varies fastest.
    const frameAt = (stops) =>
      frames[stops.reduce((index, stop, k) => (stop in sliders[k].texts ? index * sliders[k].texts.length + stop : NaN), 0)];

    const unpack = (recording) => {
      frames = recording.frames.map((frame) => ({
        ...frame,
        parts: frame.parts.map((n) => recording.parts[n]),
        sound: recording.parts[frame.sound],
      }));
    };
    return (position, show) => {
      const showPosition = () => show(frameAt(position.map(Math.round)), stereorot.mixer(frameAt, position));
      if (frames) return showPosition();
      return load(dataset).then(unpack).then(showPosition).finally(settled);
    };
  };

  stereorot.playRecordings = () => {
    const wake = (element) => element.matches(".loading") && element.player.ask();
    const nearView = new IntersectionObserver(
      (entries) => entries.forEach((entry) => entry.isIntersecting && wake(entry.target)),
      { rootMargin: "500px" },
    );

    const start = (data, isFirst) => {
      const element = data.parentElement;
      const spec = JSON.parse(data.textContent);
      const source = recorded(data.dataset, spec.sliders, () => {
        element.classList.remove("loading");
        // The others wait, so that the first figure loads sooner.
        if (isFirst) for (const other of document.querySelectorAll(".explorer.loading")) nearView.observe(other);
      });
      stereorot.player(element, spec, source);
      element.classList.add("loading");
      for (const type of ["pointerdown", "focusin"]) element.addEventListener(type, () => wake(element), true);
      if (isFirst) wake(element);
    };

    let started = 0;
    for (const data of document.querySelectorAll(".explorer > script:is([data-src], [data-recording])")) {
      try {
        start(data, started === 0);
        started += 1;
      } catch (error) {
        reportError(error); // A figure that the page's renderer has damaged must not stop the rest.
      }
    }
  };
}
