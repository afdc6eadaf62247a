// The two calls of events.cpp. Emscripten links them in, and page/engine/instance.ts listens.
addToLibrary({
  page_tell__sig: 'vpp',
  page_tell: (json, length) => Module['onEvent'](HEAPU8.subarray(json, json + length)),

  page_write__sig: 'vipp',
  page_write: (isError, bytes, length) =>
    Module['onOutput'](isError !== 0, HEAPU8.subarray(bytes, bytes + length)),
});
