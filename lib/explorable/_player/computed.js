// Frames that Python computes on request, in a worker or in Jupyter's kernel.
{
  const start = (element, spec, compute, options) => {
    element.innerHTML = spec.html;
    const source = async (position, show) => show(await compute(position));
    const player = stereorot.player(element, spec, source, options);
    player.jump(player.position, spec.first);
    return player;
  };

  stereorot.mount = (element, spec, compute) => {
    element.classList.toggle("explorer", spec.sliders.length > 0 || spec.kind !== "plot");
    return start(element, spec, compute, { free: true });
  };

  // For anywidget. The controls and the read-out are ipywidgets, so only the play buttons stay.
  stereorot.renderInJupyter = ({ model, el }) => {
    let pending = null;
    const compute = (position) =>
      new Promise((resolve) => {
        pending = { id: String(Math.random()), resolve };
        model.send({ position, id: pending.id });
      });
    el.classList.add("explorer-widget", model.get("name"));
    const player = start(el, model.get("spec"), compute);
    for (const row of el.querySelectorAll(".explorer-row")) {
      const [button, title] = [".play", ".explorer-title"].map((part) => row.querySelector(part));
      row.replaceChildren(...(button ? [button, title] : []));
    }
    player.readout.remove();
    // PRIVATE: without it JupyterLab would take the arrow keys to move between cells.
    el.dataset.lmSuppressShortcuts = "true";

    const follow = () => {
      const { id, position, frame } = model.get("shown");
      if (!position) return;
      if (id === pending?.id) return pending.resolve(frame);
      if (!id && player.playing) player.pause();
      player.jump(position, frame);
    };
    model.on("change:shown", follow);
    follow();
    return () => {
      model.off("change:shown", follow);
      player.destroy();
    };
  };
}
