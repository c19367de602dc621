#!/bin/sh
# Trains the shipped text networks and fits the confidence, into runs/weights. Run it again to resume.
#   training/rebuild.sh DATA MANUALS        docs/training.md describes the two folders
set -eu
[ $# = 2 ] || { echo "usage: $0 DATA MANUALS" >&2; exit 2; }
data=$(realpath "$1") manuals=$(realpath "$2")
cd "$(dirname "$0")/.."
python=${PYTHON:-.venv/bin/python}

# The networks go on from those of this commit. These also say which examples are hard, and since they have seen none of
# the articles and papers, their close calls there are what the recheck learns from.
start=228db26
if [ ! -d runs/start ]; then
    mkdir -p runs/start
    git archive "$start:weights" | tar -x -C runs/start
    cp -r weights runs/
fi

"$python" -m training.phrasing "$data"
"$python" -m training.real runs/real --data "$data" --manuals "$manuals"
mkdir -p runs/unseen
for source in articles latex; do ln -sfn "../real/train/$source" "runs/unseen/$source"; done

train() {
    network=$1
    shift
    TABX_WEIGHTS=runs/start "$python" -m training "$network" --seed 0 --data "$data" \
        --start "runs/start/$network.safetensors" "$@"
}
train structure --steps 4800 --rate 1e-3 --real runs/real/train
train detector --steps 1400 --rate 1e-3 --real runs/real/train
train recheck --steps 500 --rate 3e-4 --real runs/unseen

export TABX_WEIGHTS=runs/weights
"$python" -m training.confidence runs/real/validation
"$python" -m training.validate runs/real/validation
