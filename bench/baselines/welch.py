"""scipy's Welch average of an int16 IQ file, in pieces that fit in memory."""
import sys

import numpy as np
from scipy.signal import welch

total = 0
with open(sys.argv[1], "rb") as file:
    while len(words := np.fromfile(file, np.int16, 2**23)) >= 8192:
        samples = (words.astype(np.float32) / 32768).view(np.complex64)
        total = total + welch(samples, nperseg=4096, detrend=False, scaling="spectrum", return_onesided=False)[1]
print(total.argmax())
