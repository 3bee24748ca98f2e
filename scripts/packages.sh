# shellcheck shell=bash
# Installs Debian packages that a script needs. Sourced, not run.

# install_packages NAME...: installs those that are missing, or says which they are and fails.
install_packages() {
  local missing=() name as_root=()
  for name in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$name" 2>/dev/null) == *' installed' ]] || missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-apt-get}" >/dev/null; then
    echo "fadeline: install these first (Debian's names): ${missing[*]}" >&2
    return 1
  fi
  echo "fadeline: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

install_build_tools() {
  [[ -x ${JAVA_HOME:-}/bin/javac ]] || command -v javac >/dev/null || install_packages default-jdk-headless
  command -v mvn >/dev/null || install_packages maven
}
