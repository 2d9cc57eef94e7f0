#!/bin/sh
# A study over GNU parallel: parallel.sh STUDY.yaml OUT SHARDS [options for parallel]
# With --sshloginfile, the machines must share the working folder.
set -eu
study=$1 out=$2 shards=$3
shift 3
seq "$shards" | parallel --quote "$@" \
    modeweave study "$study" --out "$out" --jobs 1 --shard "{}/$shards"
modeweave study "$study" --out "$out" --merge
