#!/usr/bin/env bash
# Compiles the command's sources for other systems and with a newer GCC, with warnings as errors.
# It optimises, links and runs nothing. Usage: compile_elsewhere.sh [macos|musl|gcc]...
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$PWD/build/elsewhere
export ZIG_GLOBAL_CACHE_DIR=$folder/cache ZIG_LOCAL_CACHE_DIR=$folder/cache

# Usage: install NAME VERSION
install() {
  [[ -d $folder/$1/conda-meta ]] && return
  command -v micromamba >/dev/null || { echo "this needs micromamba, to install $1 from conda-forge" >&2; exit 1; }
  micromamba create -y -q -p "$folder/$1" -c conda-forge "$1=$2" >&2
}

# The libraries' headers, without those of this system's C library beside them.
mkdir -p "$folder/include"
ln -sf /usr/include/{boost,fmt,nlohmann,CLI,histedit.h} "$folder/include"

# One unit for each library.
units=(parser runtime study cli reducer unify platform)
for unit in "${units[@]}"; do
  find "$unit" -name '*.cpp' ! -path 'platform/browser/*' ! -name static_fmt.cpp -printf '#include "%p"\n' |
    sort >"$folder/$unit.cpp"
done

(($# > 0)) || set -- macos musl gcc
for system in "$@"; do
  # As in cmake/Browser.cmake, the two macros are for Debian's old Boost and fmt.
  with_libcxx=("$folder/zig/bin/zig" c++ -O0 -g0 -fno-sanitize=all -DBOOST_NO_CXX98_FUNCTION_BASE -DFMT_CONSTEVAL=)
  case $system in
    macos) install zig 0.15.2 && compiler=("${with_libcxx[@]}" -target aarch64-macos.14.0) ;;
    musl) install zig 0.15.2 && compiler=("${with_libcxx[@]}" -target x86_64-linux-musl) ;;
    gcc) install gxx 16 && compiler=("$folder/gxx/bin/g++" -O0) ;;
    *) echo "there is no system '$system'" >&2; exit 2 ;;
  esac
  printf '%s\n' "${units[@]}" | xargs -P "$(nproc)" -I {} "${compiler[@]}" -std=c++20 -Wall -Wextra -Werror \
    -I. -Ireducer/include -Iruntime/include -Istudy/include -isystem "$folder/include" -DLAMPREY_VERSION='""' \
    -c "$folder/{}.cpp" -o "$folder/{}.o"
  echo "$system: it compiles"
done
