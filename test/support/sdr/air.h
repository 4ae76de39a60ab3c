/* What a made-up zero-IF radio hears: the tones of TONES ("100e6:-20,101e6:-30": Hz, and dBFS at a gain of 30 dB),
 * through a low-pass filter, with aliases, a centre spike, noise, and images that change across the band.
 *
 * A tone such as "100e6:-20:0.15" is keyed. It is silent until the file EVENTS.keyed exists, and then on for that share
 * of each 200 ms of samples.
 *
 * Things that a test must know of go to the file that EVENTS names, one a line.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { MAX_TONES = 64 };
typedef struct { double center_hz, rate_hz, filter_hz, gain_db; } Tuning;
static struct { double hz, level_db, duty, turns, rise; } tones[MAX_TONES];
static int tone_count;
static const double PERIOD_S = 0.2, RAMP_S = 0.005;

static double now_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static void note(const char *event, long value) {
  FILE *file = fopen(getenv("EVENTS"), "a");
  fprintf(file, "%s %ld\n", event, value);
  fclose(file);
}

/* Whether the test has asked for this fault, by making a file of its name. Each file causes it once. */
static int is_due(const char *fault) {
  char path[4096];
  snprintf(path, sizeof path, "%s.%s", getenv("EVENTS"), fault);
  return unlink(path) == 0;
}

static int is_keyed(void) {
  char path[4096];
  snprintf(path, sizeof path, "%s.keyed", getenv("EVENTS"));
  return access(path, F_OK) == 0;
}

static void open_air(void) {
  const char *rest = getenv("TONES");
  int used;
  for (tone_count = 0; rest && tone_count < MAX_TONES; rest += used + (rest[used] == ','), tone_count++) {
    __typeof__(*tones) *tone = &tones[tone_count];
    if (sscanf(rest, "%lf:%lf%n:%lf%n", &tone->hz, &tone->level_db, &used, &tone->duty, &used) < 2) break;
  }
  note("opened", getpid());
}

/* Interleaved I and Q, with a full scale of 1. */
static void hear(float *iq, int samples, Tuning tuning, double noise) {
  static uint32_t state = 1;
  static double heard_s;
  for (int at = 0; at < 2 * samples; at++) {
    state = state * 1664525 + 1013904223;
    iq[at] = 0.03f + (float)noise * (int)((state >> 24) + (state >> 16 & 255) - 255) / 255;
  }
  for (int index = 0; index < tone_count; index++) {
    double offset_hz = tones[index].hz - tuning.center_hz, cycles = offset_hz / tuning.rate_hz;
    /* A Butterworth filter of order 8, whose corners lie `filter_hz` apart. */
    double pass = 1 / sqrt(1 + pow(2 * offset_hz / tuning.filter_hz, 16));
    double amplitude = pass * pow(10, (tones[index].level_db + tuning.gain_db - 30) / 20);
    /* The image is 24 to 30 dB down. */
    double image = 0.047 + 0.03 * cycles, step_i = cos(2 * M_PI * cycles), step_q = sin(2 * M_PI * cycles);
    double i = amplitude * cos(2 * M_PI * tones[index].turns), q = amplitude * sin(2 * M_PI * tones[index].turns);
    double duty = tones[index].duty, rise = duty ? tones[index].rise : 1;
    int is_on = !duty || (is_keyed() && fmod(heard_s, PERIOD_S) < duty * PERIOD_S);
    double slope = (is_on ? 1 : -1) / (RAMP_S * tuning.rate_hz);
    tones[index].rise = fmax(0, fmin(1, rise + slope * samples));
    for (int n = 0; pass > 1e-3 && n < samples; n++) {
      rise += slope;
      double envelope = rise <= 0 ? 0 : rise >= 1 ? 1 : rise * rise * (3 - 2 * rise);
      iq[2 * n] += envelope * (i + image * q);
      iq[2 * n + 1] += envelope * (q + image * i);
      double turned = i * step_i - q * step_q;
      q = i * step_q + q * step_i;
      i = turned;
    }
    tones[index].turns = fmod(tones[index].turns + cycles * samples, 1);
  }
  heard_s += samples / tuning.rate_hz;
}

static int digitize(float value, int full_scale) {
  int code = (int)(value * full_scale + 4 * full_scale + 0.5f) - 4 * full_scale;
  return code < -full_scale ? -full_scale : code >= full_scale ? full_scale - 1 : code;
}
