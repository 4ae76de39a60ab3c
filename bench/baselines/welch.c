// The same average with FFTW, on one thread.
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { N = 4096, HOP = N / 2 };

int main(int argc, char **argv) {
  static short words[2 * N];
  static float window[2 * N], sum[N];
  FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
  if (!file || fread(words, 4, HOP, file) != HOP) return 1;
  float *in = fftwf_alloc_real(2 * N), *out = fftwf_alloc_real(2 * N);
  fftwf_plan plan = fftwf_plan_dft_1d(N, (fftwf_complex *)in, (fftwf_complex *)out, FFTW_FORWARD, FFTW_MEASURE);
  for (int i = 0; i < 2 * N; i++) window[i] = (1 - cos(2 * M_PI * (i / 2) / N)) / N / 32768;
  while (fread(words + N, 4, HOP, file) == HOP) {
    for (int i = 0; i < 2 * N; i++) in[i] = words[i] * window[i];
    fftwf_execute(plan);
    for (int i = 0; i < N; i++) sum[i] += out[2 * i] * out[2 * i] + out[2 * i + 1] * out[2 * i + 1];
    memcpy(words, words + N, 4 * HOP);
  }
  printf("%g\n", sum[0]);
}
