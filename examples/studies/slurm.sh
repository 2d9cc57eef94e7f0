#!/bin/sh
# A study as a Slurm job array, then its merge: slurm.sh STUDY.yaml OUT SHARDS [options for sbatch]
# OUT must be on a shared file system. Run it again to finish shards that were cut short.
set -eu
export STUDY="$1" OUT="$2" SHARDS="$3"
shift 3
array=$(sbatch --parsable --array="1-$SHARDS" "$@" \
    --wrap 'modeweave study "$STUDY" --out "$OUT" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS"')
sbatch --dependency="afterany:${array%%;*}" "$@" \
    --wrap 'modeweave study "$STUDY" --out "$OUT" --merge'
