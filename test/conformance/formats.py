"""Writes each signal's samples as MNE or wfdb reads them, as doubles, and prints their counts: formats.py FILE OUT"""
import json
import sys

import numpy


def is_event(text):
    """MNE lists BrainVision's restarts and the ends of GDF's events as events of their own."""
    return not (text.startswith("New Segment") or (text.isdigit() and int(text) >= 0x8000))


path, out = sys.argv[1:]
if path.endswith(".hea"):
    import wfdb

    signals = wfdb.rdrecord(path[:-4], smooth_frames=False).e_p_signal
    onsets = []
elif path.endswith(".arousal"):
    import wfdb

    notes = wfdb.rdann(path[:-8], "arousal")
    signals = []
    onsets = [sample / notes.fs for sample, text in zip(notes.sample, notes.aux_note) if text.startswith("(")]
else:
    import mne

    raw = mne.io.read_raw(path, verbose="error")
    signals = raw.get_data()
    onsets = [note["onset"] for note in raw.annotations if is_event(note["description"])]

numpy.concatenate([[], *signals]).astype("<f8").tofile(out)
json.dump({"counts": [len(signal) for signal in signals], "onsets": onsets}, sys.stdout)
