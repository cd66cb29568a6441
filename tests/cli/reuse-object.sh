#!/usr/bin/env bash
# A compiler launcher for the FetchContent test. It copies rngaudit's objects from the build under
# test instead of compiling them a second time, and compiles everything else.
set -euo pipefail
previous='' object='' rules=''
for word in "$@"; do
  [[ $previous == -o ]] && object=$word
  [[ $previous == -MF ]] && rules=$word
  previous=$word
done
built=$RNGAUDIT_BUILD_DIR/${object#_deps/rngaudit-build/}
[[ $object == _deps/* && -f $built ]] || exec "${CMAKE_CXX_COMPILER_LAUNCHER:-env}" "$@"
cp "$built" "$object"
echo "$object:" >"$rules"
