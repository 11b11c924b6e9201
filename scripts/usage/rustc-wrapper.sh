#!/bin/bash
# Cargo runs this in place of rustc. For a crate of the corpus it also saves the compiler's typed tree (THIR).
folder="$USAGE_OUTPUT/$CARGO_PKG_NAME-$CARGO_PKG_VERSION"
if [[ ! -d $folder || -z $CARGO_CRATE_NAME || $CARGO_CRATE_NAME == build_script_* || " $* " != *" --emit=dep-info,"* ]]; then
  exec "$@"
fi

# Nothing depends on a program, so printing its tree is all the compiling that it needs.
if [[ -z $CARGO_BIN_NAME ]]; then "$@" || exit; fi

file="$folder/${CARGO_BIN_NAME:+bin-}$CARGO_CRATE_NAME.gz"
[[ -f $file ]] && exit 0
arguments=()
for argument in "$@"; do
  case $argument in --emit=* | --json=* | --error-format=*) ;; *) arguments+=("$argument") ;; esac
done
set -o pipefail
# The first line says what the paths in the tree are relative to.
if { pwd && "${arguments[@]}" -Zunpretty=thir-flat 2>"$file.log"; } | tr -s ' ' | gzip -1 >"$file.part"; then
  mv "$file.part" "$file" && rm "$file.log"
fi
exit 0
