// The Listen button. While it is on, the samples of the frame on show play in a loop.
{
  const LEVEL = 0.15; // Of full scale: a pure tone at that scale would be startling.
  const FADE = 0.015; // The time constant of a change, in seconds.
  const LEAD = 0.03; // A fade that starts in the past begins with a click.
  const FIRST_LEAD = 0.15; // The device is still waking, and a late start would spoil the loop's phase.
  const TAKEN = "stereorot-listen"; // An event, since each of Jupyter's widgets has its own player.

  const decoded = (context, { samples, rate }) => {
    const bytes = new DataView(Uint8Array.from(atob(samples), (letter) => letter.charCodeAt(0)).buffer);
    const buffer = context.createBuffer(1, bytes.byteLength / 2, rate);
    buffer.getChannelData(0).forEach((_, k, values) => (values[k] = bytes.getInt16(2 * k, true) / 32767));
    return buffer;
  };

  // Plays one loop at a time, and fades from each to the next.
  const speaker = (rate) => {
    // At the sound's own rate the browser converts the output well, and not each loop roughly.
    const context = new AudioContext({ sampleRate: rate });
    let voice = null;

    const play = (sound) => {
      if (sound?.samples === voice?.sound.samples && sound?.rate === voice?.sound.rate) return;
      const buffer = sound && decoded(context, sound);
      const soonest = voice ? Math.max(context.currentTime + LEAD, voice.began) : context.currentTime + FIRST_LEAD;
      const now = Math.round(soonest * rate) / rate;
      // The new loop goes on from the old one's phase, or two like tones could cancel.
      const phase = voice ? (voice.phase + (now - voice.began) / voice.source.buffer.duration) % 1 : 0;
      voice?.volume.gain.setTargetAtTime(0, now, FADE);
      voice?.source.stop(now + 12 * FADE);
      voice = null;
      if (!sound) return;
      const source = new AudioBufferSourceNode(context, { buffer, loop: true });
      const volume = new GainNode(context, { gain: 0 });
      const first = Math.round(phase * buffer.length) % buffer.length;
      source.connect(volume).connect(context.destination);
      source.onended = () => volume.disconnect();
      volume.gain.setTargetAtTime(LEVEL, now, FADE);
      source.start(now, first / sound.rate);
      voice = { sound, source, volume, phase: first / buffer.length, began: now };
    };
    const close = () => {
      play(undefined);
      setTimeout(() => context.close(), 1000 * (LEAD + 15 * FADE));
    };
    return { play, close };
  };

  const addButton = (player, rate) => {
    const { signal } = player;
    const button = Object.assign(document.createElement("button"), { type: "button", className: "listen", textContent: "Listen" });
    let playing = null;

    const switchOff = () => {
      playing?.close();
      playing = null;
      button.setAttribute("aria-pressed", "false");
    };
    const switchOn = () => {
      document.dispatchEvent(new Event(TAKEN));
      for (const other of document.querySelectorAll("audio")) other.pause();
      playing = speaker(rate);
      playing.play(player.frame?.sound);
      button.setAttribute("aria-pressed", "true");
    };
    button.addEventListener("click", () => (playing ? switchOff() : switchOn()));
    player.watch(() => playing?.play(player.frame?.sound));

    player.whenUnseen(switchOff);
    document.addEventListener(TAKEN, switchOff, { signal });
    document.addEventListener("play", ({ target }) => target.muted || switchOff(), { signal, capture: true });
    switchOff();
    (player.element.querySelector(".explorer-controls") ?? player.stage).after(button);
  };

  // A figure that starts silent gets its button with the first frame that has a sound.
  stereorot.wakeSound = (player) => {
    let added = false;
    player.watch(() => {
      const rate = player.spec.rate ?? player.frame?.sound?.rate;
      if (added || !rate) return;
      added = true;
      addButton(player, rate);
    });
  };
}
