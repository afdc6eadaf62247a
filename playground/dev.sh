# shellcheck shell=bash disable=SC2154
# `./dev playground`. ./dev reads this file, and lends it its functions.

page_folder=$root/build/playground
export PATH=$root/playground/node_modules/.bin:$PATH

# Usage: is_at_least VERSION LEAST
is_at_least() { printf '%s\n' "$2" "$1" | sort -C -V; }

# Sets `emscripten` to the folder that has its commands.
find_emscripten() {
  local version=4.0.9 tools=$page_folder/tools
  if command -v emcc >/dev/null && is_at_least "$(emcc -dumpversion)" "$version"; then
    emscripten=$(dirname "$(command -v emcc)")
    return
  fi
  if [[ ! -f $tools/installed ]]; then
    if ! command -v micromamba >/dev/null; then
      echo "dev: the playground needs Emscripten $version or newer on PATH (see emscripten.org)," >&2
      echo "     or micromamba, with which ./dev installs it below build/" >&2
      exit 1
    fi
    echo "dev: installing Emscripten $version in $tools" >&2
    rm -rf "$tools"
    micromamba create -y -q -p "$tools/emscripten" -c conda-forge "emscripten=$version" >&2
    # The Binaryen that comes with it is too old for it.
    micromamba create -y -q -p "$tools/binaryen" -c conda-forge binaryen=121 >&2
    touch "$tools/installed"
  fi
  emscripten=$tools/emscripten/bin
  export EM_BINARYEN_ROOT=$tools/binaryen
}

install_node_packages() {
  command -v npm >/dev/null || install_packages nodejs npm
  cd "$root/playground"
  [[ node_modules/.package-lock.json -nt package-lock.json ]] ||
    npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2
  # The scripts that are built import from there.
  ln -sfn "$PWD/node_modules" "$page_folder/node_modules"
}

# Usage: compile_scripts FOLDER SCRIPT...
compile_scripts() {
  esbuild "${@:2}" --outdir="$1" --out-extension:.js=.mjs --bundle --platform=node --format=esm --packages=external \
    --alias:built:engine="$page_folder/engine.mjs" --log-level=warning
}

build_page() {
  install_packages cmake ninja-build python3 libboost-dev libfmt-dev nlohmann-json3-dev
  mkdir -p "$page_folder"
  find_emscripten
  local sources notices name
  sources=$("$emscripten/em-config" EMSCRIPTEN_ROOT)
  build build/playground engine "${in_one_piece[@]}" -DCMAKE_TOOLCHAIN_FILE="$sources/cmake/Modules/Platform/Emscripten.cmake" "$@"

  notices=("Emscripten=$sources/LICENSE" "musl=$sources/system/lib/libc/musl/COPYRIGHT")
  for name in libfmt-dev nlohmann-json3-dev; do
    if [[ -f /usr/share/doc/$name/copyright ]]; then
      notices+=("${name%-dev}=/usr/share/doc/$name/copyright")
    else
      echo "dev: the page lacks the licence of ${name%-dev}; add it if you pass the page on" >&2
    fi
  done
  install_node_packages
  compile_scripts "$page_folder" bundle.ts
  node "$page_folder/bundle.mjs" "$page_folder" "${notices[@]}"
}

# The tests and the benchmark hold the page against the command.
prepare_tests() {
  command -v "${CHROMIUM:-chromium}" >/dev/null || install_packages chromium
  build_command
  compile_scripts "$page_folder/tests" tests/*.ts
  export LAMPREY=$root/build/lamprey LAMPREY_ROOT=$root
}

playground() {
  case ${1:-} in
    "")
      build_page
      echo "Open $page_folder/lamprey.html"
      ;;
    lint)
      build_page -DLAMPREY_WERROR=ON
      tsc
      eslint
      ;;
    test)
      build_page
      prepare_tests
      # Each of the two keeps about one core busy.
      nice python3 -B "$root/tests/tools/run_wasm_cases.py" "$page_folder" &
      local cases=$! status=0
      node --test --test-concurrency=1 --test-reporter=spec "$page_folder"/tests/*.test.mjs || status=$?
      wait "$cases" && return "$status"
      ;;
    bench)
      build_page
      prepare_tests
      node "$page_folder/tests/bench.mjs" "${@:2}"
      ;;
    *)
      usage >&2
      exit 2
      ;;
  esac
}
