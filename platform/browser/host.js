// What platform/ needs of JavaScript. Emscripten links it in.
addToLibrary({
  give_host_a_turn: () => Module['onTurn']?.(),

  // A browser does not tell how much of its stack is left, so this tries.
  host_stack_has_room: () => {
    const descend = (frames) => (frames === 0 ? 0 : 1 + descend(frames - 1));
    try {
      return descend(1500) > 0;
    } catch {
      return false;
    }
  },
});
