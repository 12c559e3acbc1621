// Sliders, dropdowns and check boxes: they move the player, and follow it.
{
  const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
  const SLACK = 4; // Pixels that a finger may drift.

  // Where a key takes slider k, or undefined if it is no key for a slider.
  stereorot.keyed = (player, k, event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return undefined;
    const page = Math.ceil(player.last[k] / 10);
    const by = { ...STEPS, PageUp: page, PageDown: -page }[event.key];
    return by ? player.stepped(k, by) : { Home: 0, End: player.last[k] }[event.key];
  };

  const wakeRange = (player, k, input, value) => {
    // A finger may have come to scroll, so its value waits until it goes sideways or lifts.
    let touch = null;
    const takeTouch = () => {
      const waiting = touch.value;
      touch = null;
      if (waiting !== undefined) player.move({ [k]: waiting });
    };
    input.addEventListener("pointerdown", ({ pointerType, x, y }) => (touch = pointerType === "mouse" ? null : { x, y }));
    input.addEventListener("pointermove", ({ x, y }) => touch && Math.abs(x - touch.x) > Math.abs(y - touch.y) + SLACK && takeTouch());
    input.addEventListener("pointerup", () => touch && takeTouch());
    // After a scroll, `touch` stays until the finger lifts, since some browsers go on sending values.
    for (const type of ["touchend", "touchcancel"]) input.addEventListener(type, () => (touch = null));
    input.addEventListener("input", () => {
      if (!touch) return player.move({ [k]: input.valueAsNumber });
      [touch.value, input.value] = [input.valueAsNumber, player.position[k]];
    });
    // A slider that ends where it began sends no change.
    for (const type of ["change", "pointerup", "touchend", "touchcancel", "blur"]) {
      input.addEventListener(type, () => player.playing || player.rest());
    }
    input.addEventListener("keydown", (event) => {
      const to = stereorot.keyed(player, k, event);
      if (to === undefined) return;
      event.preventDefault();
      player.pause();
      player.rest({ [k]: to });
    });
    player.watch(() => {
      if (input.valueAsNumber !== player.position[k]) input.value = player.position[k];
      if (input.ariaValueText !== player.texts[k]) value.textContent = input.ariaValueText = player.texts[k];
    });
  };

  stereorot.wakeControls = (player) => {
    player.element.querySelectorAll(".explorer-row").forEach((row, k) => {
      const input = row.querySelector("input, select");
      input.disabled = false;
      input.addEventListener("pointerdown", () => player.pause());
      if (input.type === "range") return wakeRange(player, k, input, row.querySelector(".explorer-value"));
      const property = input.type === "checkbox" ? "checked" : "selectedIndex";
      input.addEventListener("change", () => player.rest({ [k]: Number(input[property]) }));
      player.watch(() => (input[property] = player.position[k]));
    });
  };
}
