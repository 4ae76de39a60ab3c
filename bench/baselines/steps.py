"""The CPU seconds of numpy's bare window, FFT and log over a sweep's steps."""
import sys
import time

import numpy as np

steps, size = map(int, sys.argv[1:])
samples = np.random.default_rng(1).integers(-8192, 8192, (steps, size)).astype(np.int16)
window = np.hanning(size)
times = []
for _ in range(61):
    start = time.process_time()
    for step in samples:
        20 * np.log10(np.abs(np.fft.rfft(step * window)))
    times.append(time.process_time() - start)
print(np.median(times))
