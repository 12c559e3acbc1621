#!/bin/sh
# Makes sure that `stereorot build` finds a Quarto that works, if one can be had.
# Usage: install_quarto.sh VENV VERSION. It ends with 0 in any case, since Pandoc can stand in.
venv=$(cd "$1" && pwd)
version=$2
log=$venv/quarto.log

# Conda's Quarto prints nothing outside its environment. A build needs 1.7 or later.
works() {
  "$1" --version 2>/dev/null | grep -Eq '^(1\.([7-9]|[1-9][0-9])|[2-9]|[1-9][0-9]+)\.'
}

from_pypi() {
  # The package downloads Quarto as it installs, which fails where only an index is in reach.
  # That takes a while, so it is tried once, until `make quarto` asks again.
  [ ! -e "$venv/no-quarto-cli-$version" ] || return 1
  echo "Installing Quarto $version from PyPI"
  "$venv/bin/python" -m pip install --no-deps --force-reinstall "quarto-cli==$version" >"$log" 2>&1 \
    && works "$venv/bin/quarto" && return 0
  echo "That failed, so conda-forge is next"
  touch "$venv/no-quarto-cli-$version"
  return 1
}

from_conda_forge() {
  sh "$(dirname "$0")/conda_program.sh" "$venv/quarto" quarto "$version" "$venv/bin" 2>>"$log" \
    && works "$venv/bin/quarto"
}

is_installed() {
  [ "$("$venv/bin/quarto" --version 2>/dev/null)" = "$version" ]
}

if works quarto || is_installed || from_pypi || from_conda_forge || works "$venv/bin/quarto"; then
  exit 0
fi
cat <<EOF
Quarto could not be installed (see $1/quarto.log), so Pandoc stands in. For Quarto, install it
from quarto.org, or put micromamba, mamba or conda on PATH. \`make quarto\` tries again.
EOF
