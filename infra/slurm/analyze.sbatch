#!/usr/bin/env bash
# `sleepgate analyze` as an array job, with a shard for each task. Its arguments are the command's. See docs/cluster.md.
#
#   sbatch --array=1-40 analyze.sbatch studies --out results
#
#SBATCH --job-name=sleepgate
#SBATCH --output=sleepgate-%A-%a.log
#SBATCH --array=1-10
#SBATCH --cpus-per-task=2
#SBATCH --mem-per-cpu=1G
#SBATCH --time=04:00:00
#SBATCH --requeue
set -euo pipefail

first=$SLURM_ARRAY_TASK_MIN
count=$SLURM_ARRAY_TASK_COUNT
if ((SLURM_ARRAY_TASK_MAX - first + 1 == count)); then
  shard=$((SLURM_ARRAY_TASK_ID - first + 1))/$count
else
  # An array with gaps, such as 3,7, would leave shards out. Its tasks all take whichever night is free.
  shard=1/1
fi

exec "${SLEEPGATE:-sleepgate}" analyze "$@" --shard "$shard"
