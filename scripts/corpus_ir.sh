#!/bin/sh
# Rewrites the IR in corpus/code, which lets `cargo test` cover C and C++ without clang.
# Each program is compiled with its fences in place; the test deletes them to get the bug.
set -eu
cd "$(dirname "$0")/../corpus/code"
for ir in ir/*.ll rules/*.ll; do
    source=${ir#ir/}
    source=${source%.ll}
    case $source in *.cpp) language=c++ ;; *) language=c ;; esac
    sed "1i #line 1 \"$source\"
         s|// FENCE\$|__sync_synchronize();|" "$source" |
        clang -x "$language" -S -emit-llvm -g -fdebug-compilation-dir=. -fno-ident -o - - |
        sed '/^attributes /d' >"$ir"
done
