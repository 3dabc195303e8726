# shellcheck shell=bash
# Finds or installs the tools that the other scripts need. Source it, then call `need_*`.
# Everything but Debian packages goes into the cache folder; no profile or setting is changed.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${BOOSTLIGHT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/boostlight}
WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
APT_OPTIONS=()
PATH=$CACHE/tools/bin:$ROOT/end2end/node_modules/.bin:$PATH:$HOME/.cargo/bin
export PATH

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

apt_install() {
  have apt-get || die "install these with your package manager, then run this again: $*"
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  say "Installing Debian packages: $*"
  "${as_root[@]}" apt-get "${APT_OPTIONS[@]}" update -q
  "${as_root[@]}" apt-get "${APT_OPTIONS[@]}" install -y -q --no-install-recommends "$@"
}

# need_program PROGRAM [PACKAGE]
need_program() { have "$1" || apt_install "${2:-$1}"; }

need_rust() {
  have cargo || die "Rust is missing: install it from https://rustup.rs and run this again"
  need_program cc build-essential
}

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target $WASM)/libstd-*.rlib" >/dev/null
}

# Where rustup cannot download, Debian's compiler builds the wasm standard library from source.
build_wasm_sysroot() {
  local sysroot=$1 work host
  dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy lld-22 >/dev/null 2>&1 ||
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  say "Building Rust's standard library for $WASM (about 2 minutes)"
  work=$(mktemp -d)
  mkdir "$work/src"
  touch "$work/src/lib.rs"
  printf '[package]\nname = "empty"\nversion = "0.0.0"\nedition = "2021"\n' >"$work/Cargo.toml"
  (cd "$work" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
    RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    /usr/bin/cargo build --release -Zbuild-std=std,panic_abort --target $WASM)
  rm -rf "$sysroot"
  mkdir -p "$sysroot/bin" "$sysroot/lib/rustlib/$WASM/lib"
  find "$work/target/$WASM/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty*' \
    -exec cp {} "$sysroot/lib/rustlib/$WASM/lib/" \;
  host=$(/usr/bin/rustc -vV | sed -n 's/^host: //p')
  ln -s "$(/usr/bin/rustc --print sysroot)/lib/rustlib/$host" "$sysroot/lib/rustlib/$host"
  printf '#!/bin/sh\nexec /usr/bin/rustc --sysroot "%s" "$@"\n' "$sysroot" >"$sysroot/bin/rustc"
  chmod +x "$sysroot/bin/rustc"
  ln -s /usr/bin/cargo /usr/bin/cargo-clippy /usr/bin/clippy-driver /usr/bin/rustdoc "$sysroot/bin/"
  ln -s /usr/bin/lld-22 "$sysroot/bin/rust-lld"
  /usr/bin/rustc -V >"$sysroot/built-with"
  rm -rf "$work"
}

add_target_with_rustup() {
  have rustup || return 1
  say "Adding the $WASM target with rustup"
  # A network that drops packets would keep rustup waiting for minutes.
  if have timeout; then timeout 120 rustup target add $WASM; else rustup target add $WASM; fi
}

need_wasm_target() {
  has_wasm_target && return
  local sysroot=$CACHE/sysroot
  if [ ! -f "$sysroot/built-with" ] || [ "$(cat "$sysroot/built-with")" != "$(/usr/bin/rustc -V 2>&1)" ]; then
    add_target_with_rustup && return
    build_wasm_sysroot "$sysroot"
  fi
  export PATH=$sysroot/bin:$PATH SYSROOT=$sysroot
}

# Debug builds of these tools take minutes less to compile and run fast enough.
need_bundler() {
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$ROOT/Cargo.lock")
  if ! have trunk; then
    say "Installing trunk $TRUNK_VERSION into $CACHE/tools (about 4 minutes)"
    cargo install --locked --debug --root "$CACHE/tools" "trunk@$TRUNK_VERSION"
  fi
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $bindgen" ]; then
    say "Installing wasm-bindgen $bindgen into $CACHE/tools (about 4 minutes)"
    cargo install --force --root "$CACHE/tools" "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen \
      --config 'profile.release.opt-level=1'
  fi
}

# wasm-opt, Playwright, axe-core and the linters.
need_node_packages() {
  need_program npm
  local stamp=$ROOT/end2end/node_modules/.lock-copy
  cmp -s "$ROOT/end2end/package-lock.json" "$stamp" && return
  say "Installing the npm packages into end2end/node_modules"
  (cd "$ROOT/end2end" && npm ci --no-audit --no-fund)
  cp "$ROOT/end2end/package-lock.json" "$stamp"
}

need_browser() {
  local name
  [ -n "${CHROMIUM:-}" ] && return
  for name in chromium google-chrome chromium-browser; do
    if have $name; then CHROMIUM=$(command -v $name); export CHROMIUM; return; fi
  done
  apt_install chromium fonts-dejavu-core
  CHROMIUM=$(command -v chromium)
  export CHROMIUM
}

# Debian 12 has KiCad 9 in its backports. The simulator that the tests compare with stays as it is.
need_kicad() {
  have kicad-cli && [ -d /usr/share/kicad/demos ] && [ -d /usr/share/kicad/footprints ] && return
  local packages=(kicad kicad-symbols kicad-footprints kicad-demos)
  if ! grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; then apt_install "${packages[@]}"; return; fi
  mkdir -p "$CACHE"
  echo 'deb http://deb.debian.org/debian bookworm-backports main' >"$CACHE/backports.list"
  local APT_OPTIONS=(-o "Dir::Etc::sourcelist=$CACHE/backports.list")
  need_program ngspice
  apt_install -t bookworm-backports "${packages[@]}" "ngspice=$(dpkg-query -Wf '${Version}' ngspice)"
}

need_web_build() {
  need_rust
  need_wasm_target
  need_bundler
  need_node_packages
}
