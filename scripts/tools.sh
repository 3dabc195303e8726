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
# With huge pages, the compiler takes 5 % less time on Linux.
[ "$(uname -s)" != Linux ] || export MALLOC_CONF=${MALLOC_CONF:-thp:always,metadata_thp:always}

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

# step TITLE COMMAND…: shows the title, and the command's output only if it fails.
step() {
  local log
  say "$1"
  log=$(mktemp)
  "${@:2}" >"$log" 2>&1 || { cat "$log" >&2; rm -f "$log"; die "this step failed: $1"; }
  rm -f "$log"
}

# How to get a Debian package's program on a system without apt-get.
install_hint() {
  case $(uname -s):$1 in
    Darwin:build-essential) echo "xcode-select --install" ;;
    Darwin:npm) echo "brew install node" ;;
    Darwin:chromium) echo "brew install --cask google-chrome" ;;
    Darwin:firefox-esr) echo "brew install --cask firefox" ;;
    Darwin:kicad) echo "brew install --cask kicad" ;;
    Darwin:poppler-utils) echo "brew install poppler" ;;
    Darwin:*) echo "brew install $1" ;;
    M*_NT*:npm) echo "winget install OpenJS.NodeJS.LTS" ;;
    M*_NT*:chromium) echo "winget install Google.Chrome" ;;
    M*_NT*:firefox-esr) echo "winget install Mozilla.Firefox" ;;
    M*_NT*:shellcheck) echo "winget install koalaman.shellcheck" ;;
    M*_NT*:poppler-utils) echo "winget install oschwartz10612.Poppler" ;;
    M*_NT*:kicad) echo "winget install KiCad.KiCad" ;;
    M*_NT*:ngspice) echo "download it from https://ngspice.sourceforge.io, and add its bin folder to PATH" ;;
    *) echo "use your package manager" ;;
  esac
}

# apt_install PACKAGE [MORE ARGUMENTS…]
apt_install() {
  have apt-get || die "$1 is missing. Install it, then run this again: $(install_hint "$1")"
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  step "Updating the list of packages" "${as_root[@]}" apt-get "${APT_OPTIONS[@]}" update
  step "Installing $*" "${as_root[@]}" apt-get "${APT_OPTIONS[@]}" install -y --no-install-recommends "$@"
}

# need_program PROGRAM [PACKAGE]
need_program() { have "$1" || apt_install "${2:-$1}"; }

need_rust() {
  have cargo || die "Rust is missing: install it from https://rustup.rs and run this again"
  # On Windows, rustup has already asked for the linker.
  [[ $(uname -s) == M*_NT* ]] || need_program cc build-essential
}

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target $WASM)/libstd-*.rlib" >/dev/null
}

# Where rustup cannot download, Debian's compiler builds the wasm standard library from source.
build_wasm_sysroot() {
  local sysroot=$1 work host
  have apt-get || die "the wasm target is missing. Install it, then run this again: rustup target add $WASM"
  dpkg -s rustc-web cargo-web rust-web-src rust-web-clippy lld-22 >/dev/null 2>&1 ||
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  work=$(mktemp -d)
  mkdir "$work/src"
  touch "$work/src/lib.rs"
  printf '[package]\nname = "empty"\nversion = "0.0.0"\nedition = "2021"\n' >"$work/Cargo.toml"
  (cd "$work" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
    RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    step "Building Rust's standard library for $WASM (about a minute)" \
    /usr/bin/cargo build --release -Zbuild-std=std,panic_abort --target $WASM) || exit 1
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
  if have timeout; then timeout 120 rustup target add $WASM; else rustup target add $WASM; fi >/dev/null 2>&1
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

# install_tool NAME VERSION ARGUMENTS…: built for the least time in the compiler, a tool still runs fast enough.
install_tool() {
  local setting options=(--force --locked --debug --root "$CACHE/tools")
  for setting in debug=false debug-assertions=false overflow-checks=false incremental=false 'panic="abort"' \
    codegen-units=1 build-override.codegen-units=1; do
    options+=(--config "profile.dev.$setting")
  done
  step "Building $1 $2 into $CACHE/tools" cargo install "${options[@]}" "${@:3}"
}

has_tool() { [ "$("$1" --version 2>/dev/null)" = "$1 $2" ]; }

# If the tools must be built, the site is compiled meanwhile.
need_bundler() {
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$ROOT/Cargo.lock")
  has_tool trunk $TRUNK_VERSION && has_tool wasm-bindgen "$bindgen" && return
  say "The first set-up takes six to eight minutes on two cores"
  # Each side leaves cores idle, so they run side by side. A pipe waits for both, and Ctrl+C stops both.
  {
    # Nothing here needs trunk's TLS stack.
    has_tool trunk $TRUNK_VERSION || install_tool trunk $TRUNK_VERSION --no-default-features "trunk@$TRUNK_VERSION"
    has_tool wasm-bindgen "$bindgen" || install_tool wasm-bindgen "$bindgen" --path "$ROOT/crates/bindgen"
  } | step "Compiling the site meanwhile" cargo build --locked --target $WASM --release --bin boostlight-web
}

# need_node VERSION
need_node() {
  need_program npm
  local found
  found=$(node --version)
  printf 'v%s\n%s\n' "$1" "$found" | sort -V -C ||
    die "Node.js $1 or later is needed, and this is $found. Get it from https://nodejs.org"
}

# wasm-opt, Playwright, axe-core and the linters.
need_node_packages() {
  need_node 18
  local stamp=$ROOT/end2end/node_modules/.lock-copy
  cmp -s "$ROOT/end2end/package-lock.json" "$stamp" && return
  step "Installing the npm packages into end2end/node_modules" npm ci --prefix "$ROOT/end2end" --no-audit --no-fund
  cp "$ROOT/end2end/package-lock.json" "$stamp"
}

# find_browser VARIABLE PACKAGE PROGRAM…: exports the path of the first of the programs that is there.
find_browser() {
  local name
  [ -n "${!1:-}" ] && return
  for name in "${@:3}"; do
    if have "$name"; then export "$1=$(command -v "$name")"; return; fi
  done
  apt_install "$2" fonts-dejavu-core
  export "$1=$(command -v "$2")"
}

need_browser() {
  need_node 20
  find_browser CHROMIUM chromium chromium google-chrome chromium-browser \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" "/c/Program Files/Google/Chrome/Application/chrome.exe"
}

need_firefox() {
  find_browser FIREFOX firefox-esr firefox-esr firefox \
    /Applications/Firefox.app/Contents/MacOS/firefox "/c/Program Files/Mozilla Firefox/firefox.exe"
}

# Debian 12 has KiCad 9 in its backports. The simulator that the tests compare with stays as it is.
need_kicad() {
  have kicad-cli && [ -d /usr/share/kicad/demos ] && [ -d /usr/share/kicad/footprints ] && return
  local packages=(kicad kicad-symbols kicad-footprints kicad-demos)
  if ! grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; then apt_install "${packages[@]}"; return; fi
  mkdir -p "$CACHE"
  local mirror
  # shellcheck disable=SC2016 # apt-get fills these in.
  mirror=$(apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' | awk '$1 == "bookworm" && !found++ { print $2 }')
  [ -n "$mirror" ] || die "apt has no source for bookworm, whose backports have KiCad 9"
  echo "deb $mirror bookworm-backports main" >"$CACHE/backports.list"
  local APT_OPTIONS=(-o "Dir::Etc::sourcelist=$CACHE/backports.list")
  need_program ngspice
  apt_install "${packages[@]}" -t bookworm-backports "ngspice=$(dpkg-query -Wf '${Version}' ngspice)"
}

need_web_build() {
  need_rust
  need_node 18
  need_wasm_target
  need_bundler
  need_node_packages
}
