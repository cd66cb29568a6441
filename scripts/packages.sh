# shellcheck shell=bash
# The Debian packages that scripts/run and scripts/check need, and how they are installed.

# shellcheck disable=SC2034  # Read by the scripts that source this file.
build_packages=(
  g++ cmake ninja-build pkg-config
  libarchive-dev libboost-dev libcli11-dev libexpat1-dev libfmt-dev libfplll-dev libgmp-dev
  libhwy-dev libsndfile1-dev libtbb-dev libxxhash-dev nlohmann-json3-dev zlib1g-dev
)

# shellcheck disable=SC2034
check_packages=(
  git make ccache clang clang-format clang-tidy libclang-dev llvm-dev flake8 shellcheck
  libgmock-dev libgtest-dev librapidcheck-dev libgsl-dev libpcg-cpp-dev librandom123-dev
  libopenmpi-dev openmpi-bin
  python3 python3-jsonschema python3-numpy
  mypy pybind11-dev python3-dev
  dpkg-dev file groff-base openssl zsh
  bsdextrautils bzip2 lz4 xxd xz-utils zip zstd
  7zip flac lzip sox
  chromium cmark-gfm python3-yaml
)

# Installs those of its arguments that are missing. Without apt, it can only name them.
install_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "If the build fails, install what your system calls these Debian packages: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 2
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  # Standard input and output belong to the program that is about to run.
  { "${as_root[@]}" apt-get update -qq || true; } >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}
