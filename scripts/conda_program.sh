#!/bin/sh
# Installs a program from conda-forge into PREFIX, and puts a command that runs it into BIN.
# Usage: conda_program.sh PREFIX NAME VERSION BIN
set -e
name=$2
mkdir -p "$(dirname "$1")" "$4"
prefix=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")

if ! conda=$(command -v micromamba || command -v mamba || command -v conda); then
  echo "To install $name, put micromamba, mamba or conda on PATH." >&2
  exit 1
fi
echo "Installing $name $3 from conda-forge"
rm -rf "$prefix"  # What a failed attempt left.
"$conda" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$name=$3" >&2

# This activates the environment as `conda run` would, but starts at once and needs no conda.
cat >"$4/$name" <<EOF
#!/usr/bin/env bash
export CONDA_PREFIX="$prefix" PATH="\$PATH:$prefix/bin"
for script in "\$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do
  if [ -f "\$script" ]; then . "\$script"; fi
done
exec "\$CONDA_PREFIX/bin/$name" "\$@"
EOF
chmod +x "$4/$name"
