"""Prints YASA's spindles and slow waves for some channels of an EDF file, and the seconds that finding them took.

Usage: yasa_waves.py FILE HYPNOGRAM_CSV LABEL...
"""

import csv
import json
import sys
import time

import mne
import numpy as np
import yasa

STAGE_NUMBERS = {"W": 0, "N1": 1, "N2": 2, "N3": 3, "REM": 4}


def rows(found):
    return [] if found is None else json.loads(found.summary().to_json(orient="records"))


path, hypnogram_path, *labels = sys.argv[1:]
raw = mne.io.read_raw_edf(path, include=labels, preload=True, verbose="error")
data = raw.get_data(units="uV")
rate = raw.info["sfreq"]
with open(hypnogram_path) as table:
    epochs = [STAGE_NUMBERS.get(row["stage"], -2) for row in csv.DictReader(table)]
stages = np.repeat(epochs, round(30 * rate))[: data.shape[1]]
common = {"sf": rate, "ch_names": raw.ch_names, "include": (2, 3), "verbose": "error"}


def detect(end):
    spindles = yasa.spindles_detect(data[:, :end], hypno=stages[:end], **common)
    return spindles, yasa.sw_detect(data[:, :end], hypno=stages[:end], coupling=True, **common)


# The first call compiles some of YASA's functions.
detect(round(1800 * rate))
start = time.perf_counter()
spindles, slow_waves = detect(data.shape[1])
seconds = time.perf_counter() - start
json.dump({"seconds": seconds, "spindles": rows(spindles), "slowWaves": rows(slow_waves)}, sys.stdout)
