// The player joins an explorer's controls, its view and a source of frames.
//
// A position has a number for each slider: an index into its values, or between two.
// A source is a function (position, show) that calls show(frame, mix) now, or gives a promise
// and calls it later.
{
  const AT_STOP = 1e-6; // A position this near to a stop counts as that stop.

  // Gives a function like `task`. Of the calls made while a promise of the task is pending, only
  // the newest follows.
  stereorot.newestOnly = (task) => {
    let [pending, waiting] = [null, null];
    return function call(...given) {
      waiting = pending ? given : null;
      if (pending) return;
      pending = task(...given)?.finally(() => {
        pending = null;
        if (waiting) call(...waiting);
      });
    };
  };

  // With `free`, a gliding slider may rest between its stops: the source has a frame for any place.
  stereorot.player = (element, spec, source, { free = false } = {}) => {
    const stage = element.querySelector(".explorer-stage");
    const readout = element.querySelector(".explorer-readout");
    const last = spec.sliders.map((slider) => slider.texts.length - 1);
    const stopping = new AbortController();
    const listeners = [];
    let shown = null;
    let redrawing = 0;

    const setReadout = (text) => {
      if (readout.textContent !== text) readout.textContent = text;
    };
    // The read-out never shrinks, or the page below would jump as its text wraps and unwraps.
    const grown = new ResizeObserver(([{ contentRect }]) => (readout.style.minHeight = `${contentRect.height}px`));
    const measureReadout = () => {
      readout.style.minHeight = "";
      grown.disconnect();
      grown.observe(readout);
    };
    const notify = () => listeners.forEach((listener) => listener());
    const redraw = () => {
      redrawing ||= requestAnimationFrame(() => {
        redrawing = 0;
        if (shown) player.view.draw(shown.frame, shown.mix);
        notify();
      });
    };
    const show = (frame, mix = null) => {
      if (!frame || stopping.signal.aborted) return; // Jupyter sends no frame after an error.
      shown = { frame, mix };
      player.frame = frame;
      setReadout(frame.readout);
      player.view.draw(frame, mix);
      player.texts = frame.texts ?? player.texts;
      notify();
    };
    const place = (position, resting) => {
      player.position = position.map((at, k) => {
        const within = Math.min(Math.max(at, 0), last[k]);
        const between = spec.sliders[k].glides && (free || !resting);
        return between && Math.abs(within - Math.round(within)) > AT_STOP ? within : Math.round(within);
      });
      player.texts = spec.sliders.map((slider, k) => slider.texts[Math.round(player.position[k])]);
    };
    const fail = (error) => setReadout(String(error?.message ?? error));
    const go = (changes, resting) => {
      const [before, texts] = [player.position, player.texts];
      place(Object.assign([...before], changes), resting);
      const same = player.position.every((at, k) => at === before[k]);
      if (same || free) player.texts = texts;
      notify();
      if (!same) player.ask();
    };

    const player = {
      element, stage, spec, last, readout,
      signal: stopping.signal,
      position: [],
      texts: [],
      // `changes` maps sliders' indices to positions. `move` is for a drag, and `rest` for its end.
      move: (changes) => go(changes, false),
      rest: (changes = {}) => go(changes, true),
      // One stop on from wherever the slider is, in the direction of `by`.
      stepped: (k, by) => (by > 0 ? Math.floor : Math.ceil)(player.position[k]) + by,
      ask: stereorot.newestOnly(() => source(player.position, show)?.catch(fail)),
      // For a frame that the player did not ask for.
      jump(position, frame) {
        place(position, true);
        show(frame);
      },
      watch: (listener) => listeners.push(listener),
      // For when the figure leaves the window, the reader leaves the tab, or the player ends.
      whenUnseen(stop) {
        const sight = new IntersectionObserver((entries) => entries.at(-1).isIntersecting || stop());
        sight.observe(element);
        document.addEventListener("visibilitychange", stop, { signal: player.signal });
        player.signal.addEventListener("abort", () => (sight.disconnect(), stop()));
      },
      pause() {},
      destroy: () => stopping.abort(),
    };
    place(spec.sliders.map((slider) => slider.start), true);
    player.view = stereorot.views[spec.kind](stage, spec.scene, redraw);
    stereorot.wakeControls(player);
    stereorot.wakePlayButtons(player);
    stereorot.wakeSound(player);
    for (const handle of spec.handles) stereorot.addHandle(player, handle);
    measureReadout();
    addEventListener("resize", measureReadout, { signal: player.signal });
    // After Back, WebKit restores the controls' values as it last saw them.
    addEventListener("pageshow", () => setTimeout(notify), { signal: player.signal });
    notify();
    element.player = player; // For the page's own scripts.
    return player;
  };
}
