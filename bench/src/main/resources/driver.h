// What both drivers need: files, and the median time of a task.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void* read_file(const char* name, size_t bytes) {
  void* data = malloc(bytes);
  FILE* file = fopen(name, "rb");
  if (!data || !file || fread(data, 1, bytes, file) != bytes) {
    fprintf(stderr, "cannot read %s\n", name);
    exit(1);
  }
  fclose(file);
  return data;
}

static void write_file(const char* name, const void* data, size_t bytes) {
  FILE* file = fopen(name, "wb");
  if (!file || fwrite(data, 1, bytes, file) != bytes || fclose(file)) {
    fprintf(stderr, "cannot write %s\n", name);
    exit(1);
  }
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

static int ascending(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

// Prints the median nanoseconds of a task, after one run to warm up.
static void print_median(void (*task)(void), int runs) {
  double* times = (double*)malloc(runs * sizeof(double));
  task();
  for (int i = 0; i < runs; i++) {
    double start = nanoseconds();
    task();
    times[i] = nanoseconds() - start;
  }
  qsort(times, runs, sizeof(double), ascending);
  printf("%f\n", times[runs / 2]);
  free(times);
}
