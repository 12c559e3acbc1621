// The view of recorded ipywidgets, whose parts are HTML once they are joined.
stereorot.views.outputs = (stage) => {
  const outputs = stage.querySelector(".outputs");
  let drawn = null;
  if (!outputs.querySelector("svg, img, table")) outputs.ariaLive = "polite";
  const drawParts = stereorot.afterDecoding((parts) => {
    const html = parts.join("");
    if (html === drawn) return;
    // The box never shrinks, or the page below would jump as the reader moves a control.
    const { width, height } = outputs.getBoundingClientRect();
    outputs.style.minHeight = `min(${height}px, ${(100 * height) / width}cqw)`;
    outputs.innerHTML = drawn = html;
  });
  // What the cell itself showed stays until a control moves.
  let hasMoved = false;
  const draw = (frame, mix) => {
    const { position, spec } = stage.parentElement.player;
    hasMoved ||= position.some((at, k) => at !== spec.sliders[k].start);
    if (hasMoved) drawParts(stereorot.glide(frame, mix));
  };
  return { draw };
};
