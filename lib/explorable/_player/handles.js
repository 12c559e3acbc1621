// Points to drag. Python says where a handle is at each stop; between stops it moves in a line.
{
  const ARROWS = { ArrowRight: [0, 1], ArrowLeft: [0, -1], ArrowUp: [1, 1], ArrowDown: [1, -1] };
  const clamp = (value) => Math.min(Math.max(value, 0), 1);

  // In fractions of the stage, or null where the curve has no point.
  const pointAt = (player, handle, position, depth = 0, index = 0) => {
    if (depth === handle.axes.length) {
      const point = handle.points[index];
      return point && (player.view.place?.(point) ?? point);
    }
    const k = handle.axes[depth];
    const [stop, part] = [Math.floor(position[k]), position[k] % 1];
    const at = (n) => pointAt(player, handle, position, depth + 1, index * (player.last[k] + 1) + n);
    const [a, b] = [at(stop), part && at(stop + 1)];
    if (!part) return a;
    return a && b ? [a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])] : part < 0.5 ? a : b;
  };

  // The place of slider k that brings the handle nearest to `target`, in pixels of the stage.
  const nearest = (player, handle, position, k, target, box) => {
    const track = Array.from({ length: player.last[k] + 1 }, (_, stop) => {
      const point = pointAt(player, handle, Object.assign([...position], { [k]: stop }));
      return point && [point[0] * box.width - target[0], point[1] * box.height - target[1]];
    });
    let best = { cost: Infinity, at: position[k] };
    track.forEach((a, stop) => {
      if (!a) return;
      const b = (player.spec.sliders[k].glides && track[stop + 1]) || a;
      const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
      const part = clamp(-(a[0] * dx + a[1] * dy) / (dx * dx + dy * dy) || 0);
      const at = stop + part;
      // Where the curve passes a point twice, this keeps the handle on its present branch.
      const jumpPenalty = (6 * Math.max(Math.abs(at - position[k]) - 2, 0)) / track.length;
      const cost = Math.hypot(a[0] + part * dx, a[1] + part * dy) + jumpPenalty;
      if (cost < best.cost) best = { cost, at };
    });
    return best.at;
  };

  const offset = (knob, event) => {
    const { x, y, width, height } = knob.getBoundingClientRect();
    return [event.clientX - x - width / 2, event.clientY - y - height / 2];
  };

  stereorot.addHandle = (player, handle) => {
    const { moves } = handle;
    const knob = Object.assign(document.createElement("div"), {
      className: "handle",
      tabIndex: 0,
      role: "slider",
      ariaLabel: `Point ${handle.title}`,
      ariaValueMin: 0,
      ariaValueMax: player.last[moves[0]],
    });
    knob.style.setProperty("--color", handle.color);
    player.stage.append(knob);
    let drag = null;

    player.watch(() => {
      const point = pointAt(player, handle, player.position);
      // A handle outside the picture is shown at the edge, so that it can be dragged back.
      if (point) [knob.style.left, knob.style.top] = point.map((part) => `${100 * clamp(part)}%`);
      knob.classList.toggle("adrift", !point || point.some((part) => part !== clamp(part)));
      knob.ariaValueNow = Math.round(player.position[moves[0]]);
      knob.ariaValueText = moves.map((k) => player.texts[k]).join(", ");
    });

    knob.grab = (event) => {
      if (drag) return;
      const [x, y] = offset(knob, event);
      drag = { id: event.pointerId, x, y };
      knob.setPointerCapture(event.pointerId);
      knob.focus({ preventScroll: true, focusVisible: false });
      knob.classList.add("held");
    };
    knob.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      event.preventDefault();
      event.stopPropagation();
      player.pause();
      // Where handles overlap, the nearest takes the pointer. In a tie it is the one on top.
      const distance = (each) => Math.hypot(...offset(each, event));
      [knob, ...player.stage.querySelectorAll(".handle")].sort((a, b) => distance(a) - distance(b))[0].grab(event);
    });
    knob.addEventListener("pointermove", (event) => {
      if (drag?.id !== event.pointerId) return;
      const box = player.stage.getBoundingClientRect();
      const target = [event.clientX - drag.x - box.x, event.clientY - drag.y - box.y];
      const position = [...player.position];
      // Two passes, since the two sliders' directions may not be perpendicular.
      for (const k of moves.length > 1 ? [...moves, ...moves] : moves) {
        position[k] = nearest(player, handle, position, k, target, box);
      }
      player.move(position);
    });
    for (const type of ["pointerup", "lostpointercapture"]) {
      knob.addEventListener(type, (event) => {
        if (drag?.id !== event.pointerId) return;
        drag = null;
        knob.classList.remove("held");
        player.rest();
      });
    }

    knob.addEventListener("keydown", (event) => {
      let k = moves[0];
      let to = stereorot.keyed(player, k, event);
      if (to === undefined) return;
      if (moves.length > 1 && event.key in ARROWS) {
        const [axis, by] = ARROWS[event.key];
        k = moves[axis];
        // The point goes the arrow's way even on an axis that runs backwards, as an image's does.
        const end = (stop) => pointAt(player, handle, Object.assign([...player.position], { [k]: stop }))?.[axis];
        const forwards = end(player.last[k]) > end(0) === (axis === 0);
        to = player.stepped(k, forwards ? by : -by);
      }
      event.preventDefault();
      event.stopPropagation();
      player.pause();
      player.rest({ [k]: to });
    });
  };
}
