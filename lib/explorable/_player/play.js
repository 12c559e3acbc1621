// Play buttons. Each runs its slider to the end, once, and pauses when the figure leaves the view.
{
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  const clamp = (low, value, high) => Math.min(Math.max(value, low), high);
  const duration = (slider, steps) =>
    slider.glides ? clamp(4000, 120 * steps, 8000) : Math.min(500 * steps, 12000);

  stereorot.wakePlayButtons = (player) => {
    let tick = 0;

    const label = (button, k) => {
      const verb = player.playing === button ? "Pause" : reducedMotion.matches ? "Step" : "Play";
      button.ariaLabel = button.title = `${verb} ${player.spec.sliders[k].title}`;
      button.dataset.verb = verb;
    };
    const buttons = [...player.element.querySelectorAll(".explorer-row")].map((row) => row.querySelector(".play"));
    if (!buttons.some(Boolean)) return;
    const relabel = () => buttons.forEach((button, k) => button && label(button, k));

    player.pause = () => {
      if (!player.playing) return;
      cancelAnimationFrame(tick);
      player.playing = null;
      player.readout.ariaLive = "polite";
      player.rest();
      relabel();
    };
    const play = (button, k) => {
      const last = player.last[k];
      const atEnd = player.position[k] >= last;
      if (reducedMotion.matches) return player.rest({ [k]: atEnd ? 0 : player.stepped(k, 1) });
      const speed = last / duration(player.spec.sliders[k], last);
      let at = atEnd ? 0 : player.position[k];
      let before = null;
      const advance = (now) => {
        at += speed * Math.min(now - (before ?? now), 100);
        before = now;
        player.move({ [k]: at });
        if (at >= last) player.pause();
        else tick = requestAnimationFrame(advance);
      };
      player.playing = button;
      player.readout.ariaLive = "off"; // A screen reader could not keep up with every frame.
      relabel();
      tick = requestAnimationFrame(advance);
    };

    buttons.forEach((button, k) => {
      if (!button) return;
      button.disabled = false;
      button.addEventListener("click", () => {
        const wasPlaying = player.playing === button;
        player.pause();
        if (!wasPlaying) play(button, k);
      });
    });
    player.whenUnseen(player.pause);
    reducedMotion.addEventListener("change", () => (player.pause(), relabel()), { signal: player.signal });
    relabel();
  };
}
